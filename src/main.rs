fn main() -> std::process::ExitCode {
    turnstile::run()
}

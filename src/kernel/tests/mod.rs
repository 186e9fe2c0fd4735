//! Accepted and refused steps.

//! Sending and receiving.

use super::{Draft, Typed};
use crate::logic::parse::Tree;
use crate::logic::{Op, SyntaxError, Term, Type};
use crate::model::Fairness;
use crate::model::spl::array::{path, updated};
use crate::model::spl::channel::{Buffer, Channel};
use crate::model::spl::cursor::Read;
use crate::model::spl::family::given;
use crate::model::spl::scope::within;
use crate::model::spl::step::Meeting;
use crate::model::spl::syntax::Port;
use crate::wording::{counted, did_you_mean};

impl<'a> Draft<'a> {
    /// The channel and its indices. With one out of range the step is an error, and is not taken.
    pub fn port(&mut self, port: &Port) -> Read<(&'a Channel, Vec<Term>)> {
        let (scope, name) = (self.scope, port.channel.symbol);
        let error = |message| SyntaxError::new(port.channel.span.clone(), message);
        let Some(channel) = scope.channels.get(&name) else {
            let advice = did_you_mean(name.as_str(), scope.channels.keys().map(|it| it.as_str()));
            return Err(error(format!("`{name}` is not a channel{advice}")));
        };
        if port.indices.len() != channel.dimensions.len() {
            return Err(error(format!("`{name}` takes {}", counted(channel.dimensions.len(), "subscript"))));
        }
        let mut indices = Vec::new();
        for (tree, range) in port.indices.iter().zip(&channel.dimensions) {
            let index = self.read(tree, Some(Type::INT))?;
            let is_in_range = given(self.party().member.as_ref(), within(&index, range));
            if *is_in_range.op() != Op::True {
                self.require(&is_in_range);
                self.guard(&is_in_range);
            }
            indices.push(index);
        }
        self.fairness = Fairness::Compassionate;
        Ok((channel, indices))
    }

    fn buffer(&mut self, port: &Port) -> Read<(&'a Channel, Buffer)> {
        let (channel, indices) = self.port(port)?;
        let buffer = channel.buffer.as_ref().ok_or_else(|| {
            let message = "a group can use a synchronous channel only once, and not inside `if` or `or`";
            SyntaxError::new(port.channel.span.clone(), message)
        })?;
        Ok((channel, buffer.at(&indices)))
    }

    pub(super) fn send(&mut self, port: &Port, message: &Tree) -> Read<()> {
        let (channel, Buffer { contents, length, capacity }) = self.buffer(port)?;
        let message = self.read(message, channel.messages.ty().element())?;
        if let Some(capacity) = capacity {
            self.guard(&Term::binary(Op::Less, &length, &capacity));
        }
        let condition = within(&self.now(&message), &channel.messages);
        self.party().typed.push(Typed { variable: path(&contents).0.clone(), target: None, condition });
        let longer = Term::binary(Op::Add, &length, &Term::num(1));
        self.store(&[(contents.clone(), updated(&contents, &[&longer], message)), (length, longer)]);
        Ok(())
    }

    pub(super) fn receive(&mut self, port: &Port, target: &Tree) -> Read<()> {
        let (channel, buffer) = self.buffer(port)?;
        let target = self.target(target, channel.messages.ty().element())?;
        let (rest, one) = (channel.tail(&buffer), Term::num(1));
        self.guard(&Term::binary(Op::Less, &Term::num(0), &buffer.length));
        let oldest = Term::binary(Op::Apply, &buffer.contents, &one);
        let shorter = Term::binary(Op::Sub, &buffer.length, &one);
        let is_known_to_fit = self.scope.range_of(&target) == Some(&channel.messages);
        self.note_types(&[(target.clone(), oldest.clone())], is_known_to_fit);
        self.store(&[(target, oldest), (buffer.contents, rest), (buffer.length, shorter)]);
        Ok(())
    }

    /// The party `sender` hands `message` to the other, which puts it in `target`. Returns what the
    /// first party needs to know of this.
    pub fn hand_over(
        &mut self,
        sender: usize,
        (outlet, message): (&Port, &Tree),
        (inlet, target): (&Port, &Tree),
    ) -> Read<Meeting> {
        self.act_as(sender);
        let (channel, sent_on) = self.port(outlet)?;
        let message = self.read(message, channel.messages.ty().element())?;
        let is_within = within(&self.now(&message), &channel.messages);
        let fits = self.in_context(is_within.clone());
        self.act_as(1 - sender);
        let (_, received_on) = self.port(inlet)?;
        sent_on.iter().zip(&received_on).for_each(|(sent, received)| self.guard(&sent.equals(received)));
        let target = self.target(target, Some(message.ty()))?;
        let is_known_to_fit = self.scope.range_of(&target) == Some(&channel.messages);
        self.assign(&[(target, message)], is_known_to_fit);
        self.learn_guards();
        self.context.push(is_within);
        Ok(Meeting {
            partner: self.parties[1].point.clone(),
            presence: Term::all(self.presence(1).into_iter().map(|(_, guard)| guard)),
            channel: outlet.channel.symbol,
            is_sender: sender == 0,
            fits,
        })
    }
}

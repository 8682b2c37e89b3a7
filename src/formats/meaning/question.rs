//! What vecpack asks when two readings are plausible and would give different answers.

use crate::error::Error;

pub(super) struct Question {
    pub(super) cause: String,
    /// The options to add for each reading, the likeliest first.
    pub(super) answers: Vec<String>,
}

impl Question {
    pub(super) fn into_error(self) -> Error {
        const SHOWN: usize = 12;
        let mut lines: Vec<String> = self.answers.iter().take(SHOWN).map(|it| format!("\n  {it}")).collect();
        lines.extend((self.answers.len() > SHOWN).then(|| "\n  or the like".to_owned()));
        let choice = if self.answers.len() > 1 { "one of these" } else { "this, if it is right" };
        Error::new(format!("{}. Add {choice}:{}", self.cause, lines.concat()))
    }
}

/// Gathers the questions, so that the user can answer all at once. Each names its own file and line.
#[derive(Default)]
pub(super) struct Questions(Option<Error>);

impl Questions {
    pub(super) fn add(&mut self, question: Error) {
        self.0 = Some(match self.0.take() {
            Some(earlier) => earlier.followed_by(&question),
            None => question,
        });
    }

    pub(super) fn ask(self) -> Result<(), Error> {
        self.0.map_or(Ok(()), Err)
    }
}

//! What a dialog can be, and how it can end.

use std::time::Duration;

use lcdd_base::error::{Error, Result};
use lcdd_base::limits;
use lcdd_pages::focus::Scale;

const _: () =
    assert!(limits::DIALOG_OPTIONS.most <= lcdd_pages::Dialog::MOST_OPTIONS, "every option must show");

/// It tells a dialog from the others of its display.
pub type DialogId = u32;

/// What a dialog shows beneath its text.
#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// No and yes.
    Ask,
    /// A list of options.
    Choose(Vec<String>),
    /// A number that can be stepped.
    Number {
        /// What it shows at first.
        start: f64,
        /// What it can be.
        scale: Scale,
    },
    /// A bar.
    Progress,
}

/// A dialog, as its caller has described it.
#[derive(Clone, Debug, PartialEq)]
pub struct Dialog {
    /// Plain text, and never a template.
    pub text: String,
    /// What lies beneath the text.
    pub content: Content,
    /// It counts from when the dialog shows, and for a progress anew from each update.
    pub timeout: Option<Duration>,
}

/// Whether a client's dialog outlives that client.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lifetime {
    /// It goes when its caller does, and no other client can reach it.
    Owned,
    /// It stays until any client ends it, or its time runs out.
    Detached,
}

/// What a person has said.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    /// Yes.
    Yes,
    /// No.
    No,
    /// The option at this position.
    Chosen(usize),
    /// This number.
    Number(f64),
}

/// Why a dialog has gone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    /// A person has answered it.
    Answered(Answer),
    /// A client has ended the progress.
    Finished,
    /// A person has pressed Escape.
    Escaped,
    /// Its time has run out.
    TimedOut,
    /// Its caller has cancelled it, or has left.
    Withdrawn,
    /// It has not gone, but a later call waits for it in place of this one.
    TakenOver,
    /// Its display has stopped.
    Stopped,
    /// Showing it has met a bug.
    Failed,
}

fn check_number(start: f64, Scale { min, max, step }: Scale) -> Result<()> {
    let mistake = if ![start, min, max, step, max - min].iter().all(|number| number.is_finite()) {
        "the start, min, max and step of a number must be finite".to_owned()
    } else if min > max {
        format!("min is {min:?}, which is above the max of {max:?}")
    } else if step <= 0.0 {
        format!("step is {step:?}; it must be above 0")
    } else if start < min || start > max {
        format!("the start is {start:?}; it must be from the min of {min:?} to the max of {max:?}")
    } else {
        return Ok(());
    };
    Err(Error::InvalidArgument(mistake))
}

impl Dialog {
    /// Whether it needs an answer.
    pub fn is_question(&self) -> bool {
        self.content != Content::Progress
    }

    /// Refuses one that is past a limit, or that nobody could answer.
    pub(super) fn check(&self) -> Result<()> {
        limits::DIALOG_TEXT_BYTES.check(self.text.len())?;
        match &self.content {
            Content::Choose(options) if options.is_empty() => {
                Err(Error::InvalidArgument("there are no options to choose from".to_owned()))
            }
            Content::Choose(options) => {
                limits::DIALOG_OPTIONS.check(options.len())?;
                options.iter().try_for_each(|option| limits::DIALOG_TEXT_BYTES.check(option.len()))
            }
            Content::Number { start, scale } => check_number(*start, *scale),
            Content::Ask | Content::Progress => Ok(()),
        }
    }
}

//! Does what a person has asked for: sets a value and announces an action, after asking if that is wanted.

use std::sync::Arc;

use lcdd_pages::focus::Setting;
use lcdd_pages::{Action, Actions, ControlState};
use lcdd_values::Json;

use super::gatherer::Gatherer;
use crate::dialogs::Dialogs;
use crate::display::{Display, Event};
use crate::values::Values;

/// What comes of a key or a control. It is fixed from then on, whatever the values do.
pub(super) struct Effect {
    /// The name of a value, and the text that it is set to.
    pub choice: Option<(String, String)>,
    pub action: Option<Action>,
}

pub(super) struct Performer {
    pub display: Arc<Display>,
    pub values: Arc<Values>,
    pub dialogs: Arc<Dialogs>,
    pub actions: Actions,
}

impl Effect {
    /// Of a button, or of another control that is given `setting`.
    pub fn of_control(state: &ControlState, setting: Option<Setting>) -> Self {
        let text = setting.and_then(|setting| state.text_of(setting));
        let argument = text.clone().unwrap_or_else(|| state.argument.clone());
        Self {
            choice: state.value.clone().zip(text),
            action: state.action.clone().map(|name| Action { name, argument }),
        }
    }

    fn apply(self, display: &Display, values: &Values) {
        // The value first, so that a script which hears the action reads the new one.
        if let Some((name, text)) = self.choice
            && let Err(error) = Json::parse(&text).and_then(|value| values.choose(&name, value))
        {
            let display_name = display.name();
            tracing::warn!("{display_name}: a control cannot set {name}: {error}");
        }
        if let Some(action) = self.action {
            display.announce(Event::Action(action));
        }
    }
}

impl Performer {
    pub fn perform(&self, effect: Effect, gatherer: &mut Gatherer) {
        if let Some(action) = &effect.action
            && let Some(question) = self.actions.question(&action.name)
        {
            gatherer.gather(question.needs());
            let text = question.text(action, &gatherer.facts);
            let (display, values) = (Arc::clone(&self.display), Arc::clone(&self.values));
            self.dialogs.confirm(&text, move || effect.apply(&display, &values));
        } else {
            effect.apply(&self.display, &self.values);
        }
    }
}

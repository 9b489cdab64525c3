//! Pages and values, on the 20x4 called `front`.

use crate::*;

impl Rig {
    /// All the words on the 20x4.
    pub fn words(&self) -> String {
        self.text("front").join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    pub fn await_words(&self, words: &str) {
        eventually_eq(|| self.words(), words);
    }

    #[track_caller]
    pub fn push(&self, name: &str, value: &str) {
        self.call("", "Manager.SetValue", &(name, value, 0_u32));
    }

    /// As JSON.
    #[track_caller]
    pub fn value(&self, name: &str) -> String {
        self.call("", "Manager.GetValue", &name).body().deserialize().unwrap()
    }

    #[track_caller]
    pub fn ctl(&self, arguments: &[&str]) -> String {
        self.lcdctl(arguments, b"").ok()
    }

    pub fn tap(&self) {
        for phase in ["down", "move", "up"] {
            self.call("front", "Simulator.InjectTouch", &(phase, 0.5, 0.5));
        }
    }
}

//! Connecting, and what a client asks about all displays at once.

use zbus::Message;

use crate::names::interface::{DISPLAY, OBJECT_MANAGER, PROPERTIES};
use crate::names::{NAME, names_in, path_of};
use crate::object::Object;
use crate::{Bus, Client, DisplayEvent, DisplayInfo, Error, Result, Update, listing};

/// An empty variable counts as not set.
fn variable(name: &str) -> Option<String> {
    let value = std::env::var_os(name).filter(|value| !value.is_empty())?;
    Some(value.to_string_lossy().into_owned())
}

impl Client {
    /// Connects to the bus that the variable `LCDD_BUS` names, or else to the system bus.
    pub async fn connect() -> Result<Self> {
        let bus = variable("LCDD_BUS").map_or(Ok(Bus::System), |text| Bus::parse(&text));
        Self::connect_to(&bus.map_err(|hint| Error::InvalidArgument(format!("LCDD_BUS: {hint}")))?).await
    }

    /// Connects to `bus`.
    pub async fn connect_to(bus: &Bus) -> Result<Self> {
        match bus.builder().build().await {
            Ok(connection) => Ok(Self::on(connection)),
            Err(error) => Err(Error::NoBus { bus: bus.clone(), reason: error.to_string() }),
        }
    }

    /// Uses a connection that the program has already.
    pub fn on(connection: zbus::Connection) -> Self {
        Self(Object::manager(connection))
    }

    /// Whether the bus has gone. No call succeeds after that; connect again.
    pub fn is_closed(&self) -> bool {
        self.0.connection.is_closed()
    }
}

fn choose(displays: &[DisplayInfo], wanted: Option<String>) -> Result<&str> {
    let names: Vec<&str> = displays.iter().map(|display| display.name.as_str()).collect();
    let all = names.join(", ");
    match (wanted, names.as_slice()) {
        (Some(wanted), _) => names.into_iter().find(|name| *name == wanted).ok_or_else(|| {
            Error::NotFound(format!("LCDD_DISPLAY: there is no display {wanted:?}; there are [{all}]"))
        }),
        (None, [only]) => Ok(only),
        (None, []) => Err(Error::NotFound("lcdd has no display".to_owned())),
        (None, _) => Err(Error::NotFound(format!("choose a display with LCDD_DISPLAY; there are [{all}]"))),
    }
}

fn named_event(signal: &Message) -> Option<(String, DisplayEvent)> {
    let header = signal.header();
    let (display, _) = names_in(header.path()?)?;
    Some((display.to_owned(), DisplayEvent::read(signal)?))
}

both_forms! {
    impl Client, |object, called|

    /// Every display with its layers, in the order of their names.
    fn displays() -> Vec<DisplayInfo> {
        listing::list(object).await
    }

    /// The display that the variable `LCDD_DISPLAY` names, or else the only one.
    fn default_display() -> Display {
        let displays = listing::list(object).await?;
        let name = choose(&displays, variable("LCDD_DISPLAY"))?;
        Ok(Display(Canvas(called.at(path_of(name, None)))))
    }

    /// A client of the daemon that runs now, or [`Error::NotRunning`].
    ///
    /// On the system bus, a call starts a daemon that was stopped. This does not, and nor do the calls of the
    /// client that it returns: they fail once that daemon has gone.
    fn running() -> Client {
        Ok(Client(called.of_daemon(object.owner_of(NAME).await?)))
    }

    /// The signals of all displays from now on, each with its display's name.
    fn display_events() -> Events<(String, DisplayEvent)> {
        let rules = [format!("interface='{DISPLAY}'")];
        Ok(called.adopt(crate::Events::subscribe(object, &rules, named_event).await?))
    }

    /// What makes [`displays`](Self::displays) out of date, from now on. Subscribe first and list then, so
    /// as to miss nothing. Counters such as `statistics` change without an update.
    fn updates() -> Events<Update> {
        let rules = [OBJECT_MANAGER, PROPERTIES].map(|interface| format!("interface='{interface}'"));
        Ok(called.adopt(crate::Events::subscribe(object, &rules, Update::read).await?))
    }
}

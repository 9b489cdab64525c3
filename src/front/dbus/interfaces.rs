//! Every method, property and signal. Calls are checked against this, and introspection is made from it.

use std::fmt::Write;

/// A method or a signal. Arguments are written as `"u row, s text"`.
#[derive(Debug, PartialEq, Eq)]
pub struct Member {
    /// Its name.
    pub name: &'static str,
    /// What it takes, or what a signal carries.
    pub inputs: &'static str,
    outputs: &'static str,
}

/// How a property changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Never.
    Constant,
    /// By itself, with a signal.
    Signalled,
    /// By itself, all the time, without a signal.
    Silent,
    /// When a client sets it, with a signal.
    Writable,
}

/// An interface.
#[derive(Debug, PartialEq, Eq)]
pub struct Interface {
    /// Its name.
    pub name: &'static str,
    /// Its methods.
    pub methods: &'static [Member],
    /// The type, the name and the access of each property.
    pub properties: &'static [(&'static str, &'static str, Access)],
    signals: &'static [Member],
}

const fn member(name: &'static str, inputs: &'static str, outputs: &'static str) -> Member {
    Member { name, inputs, outputs }
}

use Access::{Constant, Signalled, Silent, Writable};

const EMPTY: Interface = Interface { name: "", methods: &[], properties: &[], signals: &[] };

/// `org.freedesktop.DBus.Peer`.
pub const PEER: Interface = Interface {
    name: "org.freedesktop.DBus.Peer",
    methods: &[member("Ping", "", ""), member("GetMachineId", "", "s machine_uuid")],
    ..EMPTY
};

/// `org.freedesktop.DBus.Introspectable`.
pub const INTROSPECTABLE: Interface = Interface {
    name: "org.freedesktop.DBus.Introspectable",
    methods: &[member("Introspect", "", "s xml_data")],
    ..EMPTY
};

/// `org.freedesktop.DBus.Properties`.
pub const PROPERTIES: Interface = Interface {
    name: "org.freedesktop.DBus.Properties",
    methods: &[
        member("Get", "s interface_name, s property_name", "v value"),
        member("GetAll", "s interface_name", "a{sv} properties"),
        member("Set", "s interface_name, s property_name, v value", ""),
    ],
    signals: &[member(
        "PropertiesChanged",
        "s interface_name, a{sv} changed_properties, as invalidated_properties",
        "",
    )],
    ..EMPTY
};

/// `org.freedesktop.DBus.ObjectManager`.
pub const OBJECT_MANAGER: Interface = Interface {
    name: "org.freedesktop.DBus.ObjectManager",
    methods: &[member("GetManagedObjects", "", "a{oa{sa{sv}}} objects")],
    signals: &[
        member("InterfacesAdded", "o object_path, a{sa{sv}} interfaces", ""),
        member("InterfacesRemoved", "o object_path, as interfaces", ""),
    ],
    ..EMPTY
};

/// The daemon as a whole.
pub const MANAGER: Interface = Interface {
    name: "org.lcdd1.Manager",
    methods: &[member("Reload", "", "")],
    properties: &[("s", "Version", Constant)],
    ..EMPTY
};

/// Drawing, on a display or a layer.
pub const CANVAS: Interface = Interface {
    name: "org.lcdd1.Canvas",
    methods: &[
        member("Clear", "", ""),
        member("Print", "s text", ""),
        member("SetLine", "u row, s text", ""),
        member("ScrollLine", "u row, s text", ""),
        member("DrawText", "i x, i y, s text, a{sv} options", ""),
        member("DrawBar", "i x, i y, u width, u height, d fraction", ""),
        member("Fill", "i x, i y, u width, u height, s color", ""),
        member("DrawRect", "i x, i y, u width, u height, s color", ""),
        member("DrawLine", "i x1, i y1, i x2, i y2, s color", ""),
        member("DrawImage", "ay file, a{sv} options", ""),
        member("Freeze", "u max_ms", ""),
        member("Thaw", "", ""),
    ],
    properties: &[
        ("u", "Width", Constant),
        ("u", "Height", Constant),
        ("u", "Columns", Constant),
        ("u", "Rows", Constant),
    ],
    ..EMPTY
};

/// A panel.
pub const DISPLAY: Interface = Interface {
    name: "org.lcdd1.Display",
    methods: &[
        member("Flush", "", ""),
        member("Snapshot", "", "ay png"),
        member("ReadText", "", "as rows"),
        member("Notify", "s text, u ms", ""),
        member("AddLayer", "s name, a{sv} options", "o layer"),
        member("DefineGlyph", "s character, ay rows", ""),
        member("Reinitialize", "", ""),
        member("ShowTestCard", "", ""),
    ],
    properties: &[
        ("s", "Module", Constant),
        ("s", "Kind", Constant),
        ("s", "State", Signalled),
        ("s", "LastError", Signalled),
        ("s", "SurfacePath", Constant),
        ("s", "SurfaceFormat", Constant),
        ("u", "SurfaceStride", Constant),
        ("u", "Rotation", Constant),
        ("a{st}", "Statistics", Silent),
        ("b", "Power", Writable),
        ("u", "Backlight", Writable),
        ("u", "Contrast", Writable),
        ("u", "RefreshRate", Writable),
        ("s", "Dither", Writable),
    ],
    signals: &[
        member("Touch", "s phase, i x, i y", ""),
        member("RawTouch", "s phase, d x, d y", ""),
        member("Key", "s key, b pressed", ""),
    ],
};

/// A canvas above the base.
pub const LAYER: Interface = Interface {
    name: "org.lcdd1.Layer",
    methods: &[
        member("Remove", "", ""),
        member("OpenBuffer", "", "h buffer, s format, u stride"),
        member("Present", "", ""),
    ],
    properties: &[
        ("i", "X", Writable),
        ("i", "Y", Writable),
        ("i", "Z", Writable),
        ("b", "Visible", Writable),
    ],
    ..EMPTY
};

/// The simulated module behind a display, under `--simulate`.
pub const SIMULATOR: Interface = Interface {
    name: "org.lcdd1.Simulator",
    methods: &[
        member("InjectFault", "s fault", ""),
        member("InjectTouch", "s phase, d x, d y", ""),
        member("InjectKey", "s key, b pressed", ""),
    ],
    properties: &[
        ("a{st}", "Breaches", Silent),
        ("a{st}", "Counters", Silent),
        ("u", "Light", Silent),
        ("s", "Registers", Silent),
    ],
    ..EMPTY
};

/// The type and the name of each argument.
fn arguments(list: &str) -> impl Iterator<Item = (&str, &str)> {
    list.split(", ").filter_map(|argument| argument.split_once(' '))
}

impl Member {
    /// The signature of its inputs.
    pub fn signature(&self) -> String {
        arguments(self.inputs).map(|(kind, _)| kind).collect()
    }

    fn write_xml(&self, element: &str, xml: &mut String) -> std::fmt::Result {
        writeln!(xml, "    <{element} name=\"{}\">", self.name)?;
        let inwards = if element == "method" { " direction=\"in\"" } else { "" };
        for (list, direction) in [(self.inputs, inwards), (self.outputs, " direction=\"out\"")] {
            arguments(list).try_for_each(|(kind, name)| {
                writeln!(xml, "      <arg name=\"{name}\" type=\"{kind}\"{direction}/>")
            })?;
        }
        writeln!(xml, "    </{element}>")
    }
}

impl Interface {
    /// Appends its part of an introspection document.
    pub fn write_xml(&self, xml: &mut String) -> std::fmt::Result {
        writeln!(xml, "  <interface name=\"{}\">", self.name)?;
        self.methods.iter().try_for_each(|method| method.write_xml("method", xml))?;
        for &(kind, name, access) in self.properties {
            let (access, emits) = match access {
                Constant => ("read", "const"),
                Signalled => ("read", "true"),
                Silent => ("read", "false"),
                Writable => ("readwrite", "true"),
            };
            writeln!(xml, "    <property name=\"{name}\" type=\"{kind}\" access=\"{access}\">")?;
            writeln!(
                xml,
                "      <annotation name=\"org.freedesktop.DBus.Property.EmitsChangedSignal\" value=\"{emits}\"/>"
            )?;
            writeln!(xml, "    </property>")?;
        }
        self.signals.iter().try_for_each(|signal| signal.write_xml("signal", xml))?;
        writeln!(xml, "  </interface>")
    }
}

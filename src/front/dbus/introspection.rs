//! Declarations as introspection data.

use std::fmt::{Result, Write};

use super::member::{Access, Argument, Interface, Property};

const EMITS: &str = "org.freedesktop.DBus.Property.EmitsChangedSignal";

fn write_arguments(xml: &mut String, arguments: &[Argument], attributes: &str) -> Result {
    for Argument { name, signature } in arguments {
        writeln!(xml, "      <arg name=\"{name}\" type=\"{signature}\"{attributes}/>")?;
    }
    Ok(())
}

fn write_property(xml: &mut String, property: &Property) -> Result {
    let Property { name, signature, .. } = property;
    let access = if property.is_writable() { "readwrite" } else { "read" };
    let emits = match property.access {
        Access::Constant => "const",
        Access::Silent => "false",
        Access::Signalled | Access::Writable(_) => "true",
    };
    writeln!(xml, "    <property name=\"{name}\" type=\"{signature}\" access=\"{access}\">")?;
    writeln!(xml, "      <annotation name=\"{EMITS}\" value=\"{emits}\"/>")?;
    writeln!(xml, "    </property>")
}

fn write_interface(xml: &mut String, interface: &Interface) -> Result {
    writeln!(xml, "  <interface name=\"{}\">", interface.name)?;
    for method in interface.methods {
        writeln!(xml, "    <method name=\"{}\">", method.name)?;
        write_arguments(xml, method.inputs, " direction=\"in\"")?;
        write_arguments(xml, method.outputs, " direction=\"out\"")?;
        writeln!(xml, "    </method>")?;
    }
    for property in interface.properties {
        write_property(xml, property)?;
    }
    for signal in interface.signals {
        writeln!(xml, "    <signal name=\"{}\">", signal.name)?;
        write_arguments(xml, signal.arguments, "")?;
        writeln!(xml, "    </signal>")?;
    }
    writeln!(xml, "  </interface>")
}

/// The document of one object.
pub fn document<'a>(interfaces: impl Iterator<Item = &'a Interface>, children: &[String]) -> String {
    let mut xml = "<node>\n".to_owned();
    for interface in interfaces {
        // Writing to a string cannot fail.
        let _ = write_interface(&mut xml, interface);
    }
    xml.extend(children.iter().map(|child| format!("  <node name=\"{child}\"/>\n")));
    xml + "</node>\n"
}

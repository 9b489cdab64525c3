//! The proxies are held to the daemon's introspection data.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

use std::collections::BTreeSet;

use lcdd_client::schema;
use roxmltree::{Document, Node};

const XML: &str = include_str!("../../../dbus/org.lcdd1.xml");

fn elements<'a>(parent: Node<'a, 'a>, tag: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    parent.children().filter(move |child| child.has_tag_name(tag))
}

/// One line for each member.
fn members_in_the_xml() -> BTreeSet<String> {
    let document = Document::parse(XML).unwrap();
    let mut lines = BTreeSet::new();
    for interface in elements(document.root_element(), "interface") {
        for member in interface.children().filter(Node::is_element) {
            let types = |direction: Option<&str>| -> String {
                let arguments = elements(member, "arg").filter(|arg| arg.attribute("direction") == direction);
                arguments.map(|arg| arg.attribute("type").unwrap()).collect()
            };
            let attribute = |name| member.attribute(name).unwrap();
            let shape = match member.tag_name().name() {
                "method" => format!("method {} -> {}", types(Some("in")), types(Some("out"))),
                "signal" => format!("signal {}", types(None)),
                _ => format!("property {} {}", attribute("type"), attribute("access")),
            };
            lines.insert(format!("{}.{} {shape}", interface.attribute("name").unwrap(), attribute("name")));
        }
    }
    lines
}

fn members_of_the_proxies() -> BTreeSet<String> {
    let joined = |types: &[&zbus::Signature]| types.iter().map(ToString::to_string).collect::<String>();
    let mut lines = BTreeSet::new();
    for interface in schema::ALL {
        let mut add = |name: &str, shape: String| lines.insert(format!("{}.{name} {shape}", interface.name));
        for method in interface.methods {
            let output = method.output.to_string_no_parens();
            add(method.name, format!("method {} -> {output}", joined(method.inputs)));
        }
        for signal in interface.signals {
            add(signal.name, format!("signal {}", joined(signal.arguments)));
        }
        for property in interface.properties {
            let access = if property.is_writable { "readwrite" } else { "read" };
            add(property.name, format!("property {} {access}", property.signature));
        }
    }
    lines
}

#[test]
fn the_proxies_have_every_member_of_the_xml_and_no_other() {
    let (xml, proxies) = (members_in_the_xml(), members_of_the_proxies());
    assert!(xml.contains("org.lcdd1.Layer.OpenBuffer method  -> hsu"), "{xml:#?}");
    let lacking: Vec<_> = xml.difference(&proxies).collect();
    let surplus: Vec<_> = proxies.difference(&xml).collect();
    assert!(lacking.is_empty() && surplus.is_empty(), "the proxies lack {lacking:#?}, the XML {surplus:#?}");
}

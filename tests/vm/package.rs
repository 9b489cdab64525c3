//! Installing, upgrading and purging.

use crate::bench::{self, configuration};
use crate::machine::{Machine, assert_mentions};
use crate::scene;

#[test]
fn a_fresh_install_runs_with_no_display_and_says_what_to_do() {
    let mut machine = Machine::stopped();
    machine.run("dpkg --purge lcdd; dpkg --install /share/lcdd.deb");
    assert_eq!(machine.unit("ActiveState"), "active");
    assert_eq!(machine.unit("UnitFileState"), "enabled");
    assert_mentions(&machine.log(), &["/etc/lcdd/lcdd.toml"]);
    machine.run("test -d /etc/lcdd/conf.d; test -d /etc/lcdd/modules");
    for file in [
        "man/man8/lcdd.8.gz",
        "man/man1/lcdctl.1.gz",
        "bash-completion/completions/lcdd",
        "bash-completion/completions/lcdctl",
        "zsh/vendor-completions/_lcdctl",
        "fish/vendor_completions.d/lcdctl.fish",
        "doc/lcdd/docs/modules/wh2004a.md",
    ] {
        assert_mentions(&machine.run(&format!("zcat --force /usr/share/{file}")), &["lcd"]);
    }
}

#[test]
fn an_upgrade_keeps_the_configuration_and_the_picture() {
    let displays = [bench::small()];
    let mut machine = Machine::serving(&configuration(&displays));
    scene::draw(&mut machine, &displays);
    let pid = machine.unit("MainPID");
    machine.run(
        "touch /run/upgraded
        rm -rf /tmp/next
        dpkg-deb --raw-extract /share/lcdd.deb /tmp/next
        sed -i '/^Version:/s/$/+next/' /tmp/next/DEBIAN/control
        dpkg-deb -Znone --build /tmp/next
        dpkg --install /tmp/next.deb",
    );
    assert_eq!(machine.fetch("/etc/lcdd/lcdd.toml"), configuration(&displays).as_bytes());
    assert_eq!(machine.unit("ActiveState"), "active");
    assert_ne!(machine.unit("MainPID"), pid);
    scene::assert_shown(&mut machine, &displays);
}

#[test]
fn removal_keeps_the_configuration_and_a_purge_does_not() {
    let table = bench::small().table();
    let mut machine = Machine::serving(&table);
    machine.run("touch /etc/lcdd/conf.d/own.toml /etc/lcdd/modules/own.toml; dpkg --remove lcdd");
    assert_eq!(machine.unit("ActiveState"), "inactive");
    assert_eq!(machine.fetch("/etc/lcdd/lcdd.toml"), table.as_bytes());
    machine.run("dpkg --purge lcdd");
    assert_eq!(machine.run("find /etc /run/lcdd* /var/lib/lcdd -path '*lcdd*' 2>/dev/null || true"), "");
}

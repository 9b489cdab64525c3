//! The values `disk` and `interface`, against `df` and `ip`.

use crate::*;

const DATA: &str = "[value.data]\ndisk = '$PWD/data'\nevery = 1";

/// A daemon with mounts and a network of its own. `commands` prepare those.
fn in_namespaces(config: &[&str], commands: &str) -> Rig {
    let mut rig = Rig::prepare(&[]);
    rig.configure(&[&config.join("\n").replace("$PWD", &rig.folder.path().to_string_lossy())]);
    // The bus knows the daemon by the user that it is outside.
    let user = rustix::process::getuid().as_raw();
    let script = format!("{commands}\nexec unshare --map-user={user} \"$@\" --simulate");
    let mut command = rig.command("unshare");
    command.args(["--map-root-user", "--mount", "--net", "sh", "-ec", &script, "sh", lcdd_path()]);
    rig.launch(command.args(rig.lcdd().get_args()));
    rig
}

/// Lets the script that runs beside the daemon go on from `step`.
fn go_past(rig: &Rig, step: &str) {
    std::fs::write(rig.path(step), "\n").unwrap();
}

#[test]
fn a_disk_has_the_figures_of_df_and_is_missing_while_nothing_is_mounted() {
    let rig = in_namespaces(
        &[FRONT, "pages = ['p']", &page("p", "{{ data.percent|percent }} {{ data.free|bytes }}", ""), DATA],
        "mkdir data; mkfifo plug unplug
        (read _ <plug; mount -t tmpfs -o size=8M none data; head -c 3000000 /dev/zero >data/file
        df -B1 --output=pcent,avail,used,size data | tail -1 | tr -d % >df.new; mv df.new df
        read _ <unplug; umount -l data) &",
    );
    eventually(|| rig.log().contains("data: nothing is mounted there"));
    assert_eq!(rig.words(), "-- --");
    go_past(&rig, "plug");
    rig.await_words("36% 5.1MB");
    eventually(|| rig.path("df").exists());
    let df = std::fs::read_to_string(rig.path("df")).unwrap();
    let figures = ["percent", "free", "used", "size"].map(|member| rig.value(&format!("data.{member}")));
    assert_eq!(Vec::from_iter(df.split_whitespace()), figures);
    go_past(&rig, "unplug");
    rig.await_words("-- --");
}

#[test]
fn the_root_is_a_disk_and_one_that_no_page_names_is_not_read() {
    let tables =
        "[value.root]\ndisk = '/'\n[value.far]\ndisk = '/nonexistent'\n[value.lan]\ninterface = 'none0'";
    let rig = showing("{{ root.size }}", tables);
    rig.await_words(rig.shell("df -B1 --output=size / | tail -1 | tr -dc 0-9").ok().as_str());
    assert!(!rig.log().contains("is missing"), "{}", rig.log());
    assert_eq!([rig.value("far"), rig.value("lan")], ["", ""]);
    assert!(rig.log().contains("the interface none0: there is none of that name"), "{}", rig.log());
    rig.refusal("", "Manager.SetValue", &("root", "1", 0_u32)).is("InvalidArgument", "read from a disk");
}

#[test]
fn a_mount_that_hangs_stalls_nothing() {
    // Nobody serves this file system, so whoever asks about it waits, as for a server that is gone.
    let mut rig = in_namespaces(
        &[FRONT, "pages = ['p']", &page("p", "{{ data.percent }} {{ v }}", ""), DATA],
        "mkdir data; exec 7<>/dev/fuse
        mount -i -c -t fuse -o fd=7,rootmode=40000,user_id=0,group_id=0 none \"$PWD/data\"",
    );
    rig.push("v", "alive");
    assert_eq!(rig.words(), "-- alive");
    assert!(rig.ctl(&["value"]).contains("alive"));
    eventually(|| rig.log().contains("the value data is missing: its disk does not answer"));
    rig.ctl(&["reload"]);
    assert_eq!(rig.shell(&format!("cat {}/*/comm | grep -c sensor", rig.proc("task").display())).ok(), "1\n");
    assert!(rig.stop(Signal::TERM).success());
}

#[test]
fn an_interface_has_the_address_and_the_state_that_ip_tells_and_its_traffic() {
    let rig = in_namespaces(
        &[
            FRONT,
            "pages = ['p']",
            &page("p", "{{ lan.ip }} {{ lan.up }}", ""),
            "[value.lan]\ninterface = 'eth9'\nevery = 1",
        ],
        "mount -t sysfs none /sys; mkfifo send unplug
        ip link add eth9 type veth peer name far; ip link set eth9 up; ip link set far up
        ip address add 10.0.0.2/24 dev eth9; ip address add 2001:db8::2/64 dev eth9 nodad
        ip neighbour add 10.0.0.3 lladdr 02:00:00:00:00:03 dev eth9
        until ip -br link show eth9 | grep -q ' UP '; do sleep 0.01; done
        ip -j address show eth9 | jq -r '.[0].addr_info[0].local' >address
        (read _ <send
        timeout 60 bash -c 'until [ -e enough ]; do printf %1000s >/dev/udp/10.0.0.3/9; sleep 0.02; done'
        read _ <unplug; ip link set far down) &",
    );
    let address = std::fs::read_to_string(rig.path("address")).unwrap();
    rig.await_words(&format!("{} True", address.trim()));
    let rate = |member: &str| rig.value(member).parse::<u64>().unwrap();
    go_past(&rig, "send");
    // At most 50 packets a second leave, and none comes back.
    eventually(|| (3000..60_000).contains(&rate("lan.tx")) && rate("lan.rx") < 1000);
    go_past(&rig, "enough");
    go_past(&rig, "unplug");
    rig.await_words("-- False");
}

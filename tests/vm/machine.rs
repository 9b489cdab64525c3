//! The virtual machine, which boots once and is lent to one test at a time.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;
use std::time::Duration;
use std::{env, fs, thread};

use parking_lot::{Mutex, MutexGuard};

static MACHINE: LazyLock<Mutex<Machine>> = LazyLock::new(|| Mutex::new(Machine::boot()));

/// In scope in every script: `eventually COMMAND` retries until the agent's time limit.
const PRELUDE: &str = r#"eventually() { until "$@"; do sleep 0.2; done; }"#;

/// Holds 1 while the text console draws on the framebuffer.
pub const CONSOLE_SWITCH: &str = "/sys/class/vtconsole/vtcon1/bind";

/// Undoes whatever an earlier test may have left, even one that failed.
const RESET: &str = "
    test -e /usr/bin/lcdd && ! test -e /run/upgraded || dpkg --install --force-confnew /share/lcdd.deb
    systemctl stop lcdd.service 'fixture-*'
    systemctl reset-failed
    if rm -r /run/systemd/system/lcdd.service.d 2>/dev/null; then systemctl daemon-reload; fi
    rm -rf /run/lcdd /run/upgraded /etc/lcdd/conf.d/*
    busybox ip address del 192.168.1.1/32 dev lo 2>/dev/null || true
    fbset -a -g 320 240 320 240 16 -rgba 5,6,5,0
    echo 1 >/sys/class/vtconsole/vtcon1/bind
    echo >/proc/wires";

pub struct Machine {
    agent: BufReader<UnixStream>,
    folder: PathBuf,
    _qemu: Child,
}

/// How a script ended, with its standard output and error together.
pub struct Outcome {
    pub status: i32,
    pub output: String,
}

fn setting(name: &str) -> PathBuf {
    env::var_os(name).unwrap_or_else(|| panic!("{name} is not set; run scripts/test-vm")).into()
}

fn start_qemu(folder: &Path, socket: &Path) -> Child {
    let at = folder.display();
    // The guest powers off when the socket closes; the time limit is for one that has hung.
    Command::new("timeout")
        .args(["1800", "qemu-system-x86_64", "-nodefaults", "-no-reboot", "-display", "none"])
        .args(["-accel", "tcg", "-cpu", "qemu64", "-smp", "2", "-m", "1024"])
        .args(["-kernel", &format!("{at}/kernel"), "-initrd", &format!("{at}/initramfs")])
        .args(["-append", "console=ttyS0 quiet panic=-1 mitigations=off systemd.unit=agent.service"])
        .args(["-drive", &format!("file={at}/disk,format=raw,if=virtio,snapshot=on")])
        .args(["-virtfs", &format!("local,path={at}/share,mount_tag=share,security_model=none")])
        .args(["-serial", &format!("file:{at}/console.log")])
        .args(["-chardev", &format!("socket,id=agent,path={}", socket.display())])
        .args(["-device", "virtio-serial", "-device", "virtserialport,chardev=agent,name=agent"])
        .stdin(Stdio::null())
        .spawn()
        .expect("qemu starts")
}

impl Machine {
    fn boot() -> Self {
        let folder = setting("LCDD_VM_IMAGE");
        fs::create_dir_all(folder.join("share")).unwrap();
        fs::copy(setting("LCDD_VM_PACKAGE"), folder.join("share/lcdd.deb")).unwrap();

        let scratch = tempfile::tempdir().unwrap();
        let socket = scratch.path().join("agent");
        let listener = UnixListener::bind(&socket).unwrap();
        listener.set_nonblocking(true).unwrap();
        let mut qemu = start_qemu(&folder, &socket);
        let stream = loop {
            if let Ok((stream, _)) = listener.accept() {
                break stream;
            }
            assert_eq!(qemu.try_wait().unwrap(), None, "qemu ended before the machine booted");
            thread::sleep(Duration::from_millis(20));
        };
        stream.set_read_timeout(Some(Duration::from_secs(300))).unwrap();
        let mut machine = Self { agent: BufReader::new(stream), folder, _qemu: qemu };
        assert_eq!(machine.answer(), "ready");
        machine
    }

    /// The machine with the package installed, the service stopped and nothing recorded.
    pub fn stopped() -> MutexGuard<'static, Self> {
        let mut machine = MACHINE.lock();
        machine.run(RESET);
        machine
    }

    /// The machine with the service started on `configuration`.
    pub fn serving(configuration: &str) -> MutexGuard<'static, Self> {
        let mut machine = Self::stopped();
        machine.configure(configuration);
        machine.run("systemctl start lcdd");
        machine
    }

    /// Replaces the configuration file.
    pub fn configure(&mut self, configuration: &str) {
        self.put("lcdd.toml", configuration.as_bytes());
        self.run("cat /share/lcdd.toml >/etc/lcdd/lcdd.toml");
    }

    /// Adds a line to the unit's \[Service\] section, until the next test.
    pub fn override_unit(&mut self, line: &str) {
        self.run(&format!(
            "mkdir -p /run/systemd/system/lcdd.service.d
            printf '[Service]\\n{line}\\n' >/run/systemd/system/lcdd.service.d/test.conf
            systemctl daemon-reload"
        ));
    }

    /// Makes a file appear as /share/`name`.
    pub fn put(&self, name: &str, bytes: &[u8]) {
        fs::write(self.folder.join("share").join(name), bytes).unwrap();
    }

    /// The contents of a file or device of the guest.
    pub fn fetch(&mut self, path: &str) -> Vec<u8> {
        self.run(&format!("dd if={path} of=/share/fetched bs=256k"));
        fs::read(self.folder.join("share/fetched")).unwrap()
    }

    fn answer(&mut self) -> String {
        let mut line = String::new();
        if !self.agent.read_line(&mut line).is_ok_and(|length| length > 0) {
            let console = fs::read(self.folder.join("console.log")).unwrap_or_default();
            panic!("the machine does not answer; its console:\n{}", String::from_utf8_lossy(&console));
        }
        line.trim().to_owned()
    }

    /// Runs a bash script as root, up to its first failing command.
    pub fn attempt(&mut self, script: &str) -> Outcome {
        self.put("script", format!("{PRELUDE}\n{script}\n").as_bytes());
        self.agent.get_mut().write_all(b"\n").unwrap();
        let status = self.answer().parse().unwrap();
        let output = fs::read(self.folder.join("share/output")).unwrap();
        Outcome { status, output: String::from_utf8_lossy(&output).trim().to_owned() }
    }

    /// Runs a script that must succeed, and returns its output.
    #[track_caller]
    pub fn run(&mut self, script: &str) -> String {
        let Outcome { status, output } = self.attempt(script);
        if status != 0 {
            let journal = self.attempt("journalctl --no-pager --lines=30").output;
            panic!("{script}\nended with status {status}:\n{output}\n\nThe journal:\n{journal}");
        }
        output
    }

    /// Runs a script that must fail, and returns its output.
    #[track_caller]
    pub fn refuse(&mut self, script: &str) -> String {
        let Outcome { status, output } = self.attempt(script);
        assert_ne!(status, 0, "{script}\nsucceeded:\n{output}");
        output
    }

    /// A property of lcdd.service.
    pub fn unit(&mut self, property: &str) -> String {
        self.run(&format!("systemctl show --value --property={property} lcdd"))
    }

    /// What the running daemon has logged.
    pub fn log(&mut self) -> String {
        let invocation = self.unit("InvocationID");
        self.run(&format!("journalctl --sync; journalctl --output=cat _SYSTEMD_INVOCATION_ID={invocation}"))
    }
}

/// Wraps a script to run as `user`: `member` is in the group video, and `outsider` is not.
pub fn as_user(user: &str, script: &str) -> String {
    let quoted = script.replace('\'', r"'\''");
    format!("setpriv --reuid={user} --regid={user} --init-groups bash -e -o pipefail -c '{quoted}'")
}

/// A busctl command that calls `method`, such as "Canvas Clear", on a display.
pub fn call(display: &str, method: &str) -> String {
    format!("busctl call -- org.lcdd1 /org/lcdd1/{display} org.lcdd1.{method}")
}

#[track_caller]
pub fn assert_mentions(text: &str, words: &[&str]) {
    assert!(words.iter().all(|word| text.contains(word)), "expected all of {words:?} in:\n{text}");
}

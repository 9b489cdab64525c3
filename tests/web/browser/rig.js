// The real daemon on a private bus, `lcdctl web`, and a Chromium.

const assert = require("node:assert/strict");
const { execFileSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const readline = require("node:readline");
const { setTimeout: sleep } = require("node:timers/promises");
const { chromium } = require("playwright-core");

/** Long enough for a busy machine. No test passes or fails by how long something takes within it. */
const PATIENCE_MS = 60_000;

/** Waits until `check` no longer throws. */
async function eventually(check) {
  for (const start = Date.now(); ; await sleep(50)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() - start > PATIENCE_MS) throw error;
    }
  }
}

/** Waits until `look` gives `expected`, or a text that matches it. */
function eventuallyIs(look, expected) {
  return eventually(async () => {
    if (expected instanceof RegExp) assert.match(await look(), expected);
    else assert.deepEqual(await look(), expected);
  });
}

function launchBrowser() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM,
    // Chromium refuses to run its sandbox as root.
    chromiumSandbox: process.getuid() !== 0,
    args: ["--disable-gpu", "--disable-quic"],
    timeout: 3 * PATIENCE_MS,
  });
}

/** The first line that a child prints. */
async function firstLine(child) {
  for await (const line of readline.createInterface(child.stdout)) return line;
  throw new Error(`${child.spawnfile} ended in silence`);
}

class Rig {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), "lcdd-web-"));
  env = { ...process.env, LCDD_BUS: `unix:path=${this.folder}/bus`, LCDD_DISPLAY: "" };
  children = [];
  /** What pages have thrown, or said on their consoles against the security policy. */
  complaints = [];

  static async start(config) {
    const rig = new Rig();
    try {
      const options = ["--session", "--nofork", "--nosyslog", "--print-address", "--address", rig.env.LCDD_BUS];
      await firstLine(rig.spawn("dbus-daemon", ...options));
      rig.configure(config);
      await rig.startDaemon();
      rig.server = rig.spawn("lcdctl", "web", "--listen", "127.0.0.1:0", "--config", "lcdd.toml");
      rig.url = await firstLine(rig.server);
      return rig;
    } catch (error) {
      await rig.close();
      throw error;
    }
  }

  url = "";
  server;
  daemon;
  context;

  spawn(program, ...words) {
    const log = fs.openSync(path.join(this.folder, "log"), "a");
    const child = spawn(program, words, { env: this.env, cwd: this.folder, stdio: ["pipe", "pipe", log] });
    fs.closeSync(log);
    this.children.push(child);
    return child;
  }

  log() {
    return fs.readFileSync(path.join(this.folder, "log"), "utf8");
  }

  configure(config) {
    fs.writeFileSync(path.join(this.folder, "lcdd.toml"), config);
  }

  async startDaemon() {
    const options = ["--simulate", "--config", "lcdd.toml", "--runtime-dir", "run", "--bus", this.env.LCDD_BUS];
    this.daemon = this.spawn("lcdd", ...options);
    await eventually(() => {
      assert.equal(this.daemon.exitCode, null, this.log());
      assert.doesNotMatch(this.lcdctl("list"), /starting/);
    });
  }

  async stop(child) {
    if (child.exitCode !== null || child.signalCode !== null) return;
    child.kill();
    await once(child, "exit");
  }

  bytes(...words) {
    return execFileSync("lcdctl", words, { env: this.env, cwd: this.folder, stdio: "pipe" });
  }

  lcdctl(...words) {
    const text = this.bytes(...words).toString();
    return text.replace(/ +$/gm, "").trimEnd();
  }

  /** The lines of `lcdctl events`, in a list that grows. */
  async events() {
    const lines = [];
    readline.createInterface(this.spawn("lcdctl", "events").stdout).on("line", (line) => lines.push(line));
    await eventuallyIs(() => this.log(), /Waiting for touches/);
    return lines;
  }

  /**
   * @param {import("playwright-core").Browser} browser
   * @param {import("playwright-core").BrowserContextOptions} options
   */
  async open(browser, options = {}) {
    await this.context?.close();
    const context = await browser.newContext({ viewport: { width: 1340, height: 900 }, ...options });
    this.context = context;
    context.setDefaultTimeout(PATIENCE_MS);
    const page = await context.newPage();
    page.on("pageerror", (error) => this.complaints.push(error.message));
    page.on("console", (said) => /Content Security Policy/.test(said.text()) && this.complaints.push(said.text()));
    await page.goto(this.url);
    return page;
  }

  async close() {
    await this.context?.close();
    for (const child of this.children.reverse()) await this.stop(child);
    fs.rmSync(this.folder, { recursive: true });
  }
}

module.exports = { Rig, eventually, eventuallyIs, launchBrowser };

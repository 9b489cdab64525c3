// Makes docs/web.png: three simulated displays that show pages.

const { execFileSync } = require("node:child_process");
const { setTimeout: sleep } = require("node:timers/promises");
const { Rig, launchBrowser } = require("./rig.js");

const CONFIG = `
[display.desk]
module = "LCD2004"
pages = ["music"]

[display.hat]
module = "Pirate Audio"
pages = ["music"]

[display.oled]
module = "SSD1306"
pages = ["music"]

[page.music]
rows = [
  ["Playing", "{{ now|time }}"],
  "{{ song }}",
  { label = "Vol", bar = "volume" },
  { label = "Bat", bar = "battery" },
]
`;

async function main() {
  const [browser, rig] = [await launchBrowser(), await Rig.start(CONFIG)];
  try {
    rig.lcdctl("value", "song", "Blue in Green");
    rig.lcdctl("value", "volume", "60");
    rig.lcdctl("value", "battery", "85");
    const page = await rig.open(browser, { colorScheme: "dark", viewport: { width: 1340, height: 400 } });
    await page.locator(".card canvas").nth(2).waitFor();
    await sleep(2000);
    const input = await page.screenshot({ fullPage: true });
    execFileSync("convert", ["-", "-strip", "+dither", "-colors", "128", "PNG8:docs/web.png"], { input });
  } finally {
    await rig.close();
    await browser.close();
  }
}

main();

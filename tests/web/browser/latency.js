// Measures the time from a line piped into `lcdctl line --follow` to the browser's next frame with it.

const { setTimeout: sleep } = require("node:timers/promises");
const { Rig, launchBrowser } = require("./rig.js");

const DISPLAYS = {
  "LCD1602 on I2C": "module = 'LCD1602'",
  "SSD1306 on I2C": "module = 'SSD1306'",
  "ST7789 240x240 on SPI": "module = 'ST7789'\nsize = '240x240'\npins = { dc = 25, reset = 27 }",
};
const CHANGES = 100;

async function measure(browser, keys) {
  const rig = await Rig.start(`[display.panel]\n${keys}\n`);
  try {
    const page = await rig.open(browser);
    await page.locator(".card canvas").waitFor();
    let painted = (_time) => {};
    await page.exposeFunction("painted", (time) => painted(time));
    await page.locator(".card canvas").evaluate((canvas) => {
      // Each painting sets the canvas's width.
      const report = () => requestAnimationFrame(() => Reflect.get(window, "painted")(Date.now()));
      new MutationObserver(report).observe(canvas, { attributeFilter: ["width"] });
    });
    const writer = rig.spawn("lcdctl", "line", "0", "--follow");
    await sleep(1000);
    const times = [];
    for (let count = 0; count < CHANGES; count++) {
      await sleep(150 + 50 * Math.random());
      const start = Date.now();
      const seen = new Promise((resolve) => {
        painted = resolve;
      });
      writer.stdin.write(`Count ${count}\n`);
      times.push((await seen) - start);
    }
    return times.sort((first, second) => first - second);
  } finally {
    await rig.close();
  }
}

async function main() {
  const browser = await launchBrowser();
  try {
    for (const [name, keys] of Object.entries(DISPLAYS)) {
      const times = await measure(browser, keys);
      const at = (share) => times[Math.ceil(share * CHANGES) - 1];
      console.log(`${name}: median ${at(0.5)} ms, 95% within ${at(0.95)} ms, longest ${at(1)} ms`);
    }
  } finally {
    await browser.close();
  }
}

main();

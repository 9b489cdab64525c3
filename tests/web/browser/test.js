// The page of `lcdctl web`, used as a person would use it.

const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const { after, before, test } = require("node:test");
const { setTimeout: sleep } = require("node:timers/promises");
const { Rig, eventually, eventuallyIs, launchBrowser } = require("./rig.js");

const LCD = "[display.lcd]\nmodule = 'LCD1602'\n";
const OLED = "[display.oled]\nmodule = 'SSD1306'\n";
const TFT = "[display.tft]\nmodule = 'ST7789'\nsize = '240x320'\nrotation = 90\npins = { dc = 25, reset = 27 }\n";
const MARKUP = "<img src=x onerror=alert(1)><b>bold</b>";
const FLAG = `<svg xmlns="http://www.w3.org/2000/svg" width="320" height="240">
  <rect width="320" height="240" fill="#00f"/><rect width="100" height="50" fill="#f00"/></svg>`;

let browser;
before(async () => {
  browser = await launchBrowser();
});
after(() => browser?.close());

/** @param {(rig: InstanceType<typeof Rig>, page: import("playwright-core").Page) => Promise<void>} body */
function scenario(name, config, body) {
  test(name, async () => {
    const rig = await Rig.start(config);
    try {
      await body(rig, await rig.open(browser));
      assert.deepEqual(rig.complaints, []);
      assert.doesNotMatch(rig.log(), /panicked/);
    } finally {
      await rig.close();
    }
  });
}

const cardOf = (page, name) => page.getByRole("article", { name, exact: true });

/** A canvas as a PNG. */
async function pngOf(canvas) {
  const url = await canvas.evaluate((element) => element.toDataURL());
  return Buffer.from(url.split(",")[1], "base64");
}

/** The size and the pixels of a PNG. With `-threshold`, tints make no difference. */
function pixels(png, ...operations) {
  return execFileSync("convert", ["-", "-alpha", "off", ...operations, "-depth", "8", "ppm:-"], { input: png });
}
const dots = (png) => pixels(png, "-colorspace", "gray", "-threshold", "50%");

/** Waits until the browser shows what the panel shows. */
function seesTheGlass(rig, page, name, reduce = dots) {
  return eventually(async () => {
    const shown = reduce(await pngOf(cardOf(page, name).locator("canvas")));
    assert.ok(shown.equals(reduce(rig.bytes("-d", name, "snapshot"))), `the browser differs from ${name}`);
  });
}

const rowsOf = (rig, name) => rig.lcdctl("-d", name, "snapshot", "--text");
const sheetsOf = (page, title) => page.locator("figure", { hasText: title }).locator("canvas");
const labelOf = async (canvas) => (await canvas.getAttribute("aria-label")).replace(/ +$/gm, "").trimEnd();

async function edit(page, text) {
  await page.getByRole("link", { name: "Page editor" }).click();
  await page.getByLabel("Pages, in TOML").fill(text);
}

scenario("it is refused without the token", LCD, async (rig, page) => {
  await cardOf(page, "lcd").waitFor();
  const { origin } = new URL(rig.url);
  for (const url of [origin, `${origin}/?token=${"0".repeat(32)}`, `${origin}/live`]) {
    assert.equal((await page.goto(url)).status(), 403);
    assert.match(await page.textContent("body"), /open the address that `lcdctl web` printed/);
  }
  assert.deepEqual(await page.context().cookies(), []);
});

scenario("it prints, and sees what others draw, dot for dot", LCD + OLED, async (rig, page) => {
  const lcd = cardOf(page, "lcd");
  await lcd.getByLabel("Text to print").fill("Größe 21°C\nsecond row");
  await lcd.getByRole("button", { name: "Print" }).click();
  await eventuallyIs(() => rowsOf(rig, "lcd"), "Größe 21°C\nsecond row");
  await seesTheGlass(rig, page, "lcd");
  for (const words of [["test-card"], ["print", "Hello"]]) {
    rig.lcdctl("-d", "oled", ...words);
    await seesTheGlass(rig, page, "oled");
  }
  const { width, height } = await cardOf(page, "oled").locator("canvas").boundingBox();
  assert.ok(width % 128 === 0 && width === 2 * height, `${width}x${height} is no whole multiple`);
  await lcd.getByRole("button", { name: "Clear" }).click();
  await eventuallyIs(() => rowsOf(rig, "lcd"), "");
});

scenario("a dropped picture shows upright, and a bad file is explained", TFT, async (rig, page) => {
  const tft = cardOf(page, "tft");
  const dataTransfer = await page.evaluateHandle((text) => {
    const dragged = new DataTransfer();
    dragged.items.add(new File([text], "flag.svg"));
    return dragged;
  }, FLAG);
  await tft.dispatchEvent("drop", { dataTransfer });
  const corners = async () => {
    const png = await pngOf(tft.locator("canvas"));
    return ["1x1+0+0", "1x1+319+239"].map((box) => pixels(png, "-crop", box).subarray(-3).toString("hex"));
  };
  await eventuallyIs(corners, ["ff0000", "0000ff"]);
  await seesTheGlass(rig, page, "tft", pixels);
  const notes = { name: "notes.png", mimeType: "image/png", buffer: Buffer.from("no picture") };
  await tft.locator("input[type=file]").setInputFiles(notes);
  await eventuallyIs(() => tft.getByRole("alert").textContent(), /must be PNG, JPEG/);
  assert.deepEqual(await corners(), ["ff0000", "0000ff"]);
});

scenario("the controls set and follow the display, and its state shows", LCD + OLED, async (rig, page) => {
  const [lcd, oled] = [cardOf(page, "lcd"), cardOf(page, "oled")];
  await oled.getByLabel("Contrast").press("End");
  await oled.getByLabel("Dither").selectOption("ordered");
  await lcd.getByLabel("Backlight").press("Home");
  await lcd.getByLabel("Power").press("Space");
  const get = (name, ...properties) => properties.map((property) => rig.lcdctl("-d", name, "get", property));
  await eventuallyIs(() => get("oled", "contrast", "dither"), ["100", "ordered"]);
  await eventuallyIs(() => get("lcd", "backlight", "power"), ["0", "false"]);
  rig.lcdctl("-d", "oled", "set", "contrast", "12");
  await eventuallyIs(() => oled.getByLabel("Contrast").inputValue(), "12");
  assert.ok(await oled.getByLabel("Backlight").isHidden());
  assert.ok(await lcd.getByLabel("Dither").isHidden());

  rig.lcdctl("-d", "oled", "inject", "fault", "unplug");
  assert.throws(() => rig.lcdctl("-d", "oled", "print", "lost"));
  await eventuallyIs(() => oled.innerText(), /failed[\s\S]*Last error: \S/);
  rig.lcdctl("-d", "oled", "inject", "fault", "plug");
  await eventuallyIs(() => oled.innerText(), /running/);
  await seesTheGlass(rig, page, "oled");
});

scenario("keys and touches reach an application", TFT, async (rig, page) => {
  const [events, tft] = [await rig.events(), cardOf(page, "tft")];
  await tft.getByRole("button", { name: "Up" }).click();
  await tft.getByRole("button", { name: "Enter" }).press("Space");
  await tft.getByLabel("Other key").fill("Menu");
  await page.keyboard.press("Enter");
  const { x, y, width, height } = await tft.locator("canvas").boundingBox();
  await page.mouse.move(x + (40.5 * width) / 320, y + (200.5 * height) / 240);
  await page.mouse.down();
  await page.mouse.move(x + (300.5 * width) / 320, y + (10.5 * height) / 240);
  await page.mouse.up();
  // The touch has given the glass the focus.
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("a");
  const taps = (...names) => names.flatMap((name) => [`tft key ${name} down`, `tft key ${name} up`]);
  const touches = ["tft touch down 40 200", "tft touch move 300 10", "tft touch up 300 10"];
  await eventuallyIs(() => events, [...taps("Up", "Enter", "Menu"), ...touches, ...taps("Left", "A")]);
});

scenario("nothing is sent while nothing changes", LCD + OLED, async (rig, page) => {
  const session = await page.context().newCDPSession(page);
  let traffic = 0;
  session.on("Network.requestWillBeSent", () => traffic++);
  session.on("Network.dataReceived", () => traffic++);
  await session.send("Network.enable");
  await page.reload();
  await seesTheGlass(rig, page, "lcd");
  await seesTheGlass(rig, page, "oled");
  await eventually(async () => {
    const earlier = traffic;
    await sleep(5000);
    assert.equal(traffic, earlier);
  });
  const atRest = traffic;
  rig.lcdctl("-d", "oled", "print", "news");
  await eventually(() => assert.ok(traffic > atRest));
});

scenario("it reconnects when lcdd restarts, and follows a reload", LCD, async (rig, page) => {
  const notice = () => page.locator("#trouble").textContent();
  await cardOf(page, "lcd").getByLabel("Text to print").fill("half typed");
  await rig.stop(rig.daemon);
  await eventuallyIs(notice, /lcdd is not running/);
  await rig.startDaemon();
  await eventuallyIs(notice, "");
  await cardOf(page, "lcd").getByRole("button", { name: "Print" }).click();
  await eventuallyIs(() => rowsOf(rig, "lcd"), "half typed");
  await seesTheGlass(rig, page, "lcd");

  rig.configure(OLED);
  rig.lcdctl("reload");
  await eventuallyIs(() => page.getByRole("heading", { level: 2 }).allTextContents(), ["oled"]);
  await seesTheGlass(rig, page, "oled");
  await rig.stop(rig.server);
  await eventuallyIs(notice, /lcdctl web does not answer/);
});

const TWO_PAGES = "[page.one]\nrows = ['First']\n[page.two]\nrows = ['Second']\n";

scenario("it holds a page", `${LCD}pages = ['one', 'two']\n${TWO_PAGES}`, async (rig, page) => {
  const choice = cardOf(page, "lcd").getByLabel("Page");
  const state = () => ["page", "page-held"].map((property) => rig.lcdctl("get", property));
  await choice.selectOption("two");
  await eventuallyIs(state, ["two", "true"]);
  await eventuallyIs(() => rowsOf(rig, "lcd"), /Second/);
  await seesTheGlass(rig, page, "lcd");
  rig.lcdctl("page", "one");
  await eventuallyIs(() => choice.inputValue(), "one");
  await choice.selectOption("");
  await eventuallyIs(() => state()[1], "false");
});

scenario("an edited page looks as it then does on the display", LCD + OLED, async (rig, page) => {
  const text = "[page.tea]\nrows = ['Tea {{ kind }}', { label = 'Cup', bar = 'full' }]\n";
  rig.lcdctl("value", "kind", "green");
  await edit(page, text);
  await page.getByLabel("Values to try").fill("full=50");
  await eventuallyIs(() => labelOf(sheetsOf(page, /^lcd /)), /^Tea green\nCup .*50%$/);
  assert.equal(await sheetsOf(page, "ST7789").count(), 1);
  assert.equal(rowsOf(rig, "lcd"), "");

  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.getByRole("button", { name: "Copy" }).click();
  await page.getByRole("button", { name: "Copied" }).waitFor();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  assert.equal(copied, text);
  rig.configure(`${LCD}${OLED}pages = ['tea']\n${copied}`);
  rig.lcdctl("value", "full", "50");
  rig.lcdctl("reload");
  await eventually(async () => {
    assert.ok(dots(await pngOf(sheetsOf(page, /^oled /))).equals(dots(rig.bytes("-d", "oled", "snapshot"))));
  });
});

scenario("a mistake shows at its line, and the last preview stays", LCD, async (_, page) => {
  const sheet = sheetsOf(page, /^lcd /);
  await edit(page, TWO_PAGES);
  await eventuallyIs(() => labelOf(sheet), /First/);
  await page.getByLabel("Preview").selectOption("two");
  await eventuallyIs(() => labelOf(sheet), /Second/);
  await page.getByLabel("Pages, in TOML").fill(TWO_PAGES.replace("'Second'", "'{{ cpu'"));
  await page.getByRole("button", { name: "Line 4" }).click();
  assert.equal(await page.locator("#gutter .error").textContent(), "4");
  assert.match(await labelOf(sheet), /Second/);
  await page.keyboard.type("rows = ['Mended']");
  await eventuallyIs(() => labelOf(sheet), /Mended/);
  assert.equal(await page.locator("#mistakes").textContent(), "");
});

scenario("markup stays text", OLED, async (rig, page) => {
  const oled = cardOf(page, "oled");
  await oled.getByLabel("Other key").fill(MARKUP);
  await page.keyboard.press("Enter");
  await eventuallyIs(() => oled.getByRole("alert").textContent(), /<img src=x onerror/);
  rig.lcdctl("value", "song", "<b>bold</b>");
  await edit(page, "[page.a]\nrows = ['{{ song }}']");
  await page.getByLabel("Values to try").fill("");
  await eventuallyIs(() => labelOf(sheetsOf(page, "LCD2004")), /<b>bold<\/b>/);
  await page.getByLabel("Pages, in TOML").fill(`[page.a]\nrows = [{ icon = '${MARKUP}' }]`);
  await eventuallyIs(() => page.locator("#mistakes").textContent(), /<img src=x onerror/);
  assert.equal(await page.locator("main img, main b:text('bold')").count(), 0);
});

const SHOWING = [LCD, OLED, TFT].map((display) => `${display}pages = ['status']\n`).join("");

scenario("it fits a desk and a phone, in light and dark", SHOWING, async (rig) => {
  const phone = { viewport: { width: 360, height: 740 }, deviceScaleFactor: 3, isMobile: true, hasTouch: true };
  const backgrounds = new Set();
  fs.mkdirSync("target/web", { recursive: true });
  for (const [name, options] of Object.entries({ light: {}, dark: { colorScheme: "dark" }, phone })) {
    const page = await rig.open(browser, /** @type {object} */ (options));
    for (const [view, last] of Object.entries({
      Displays: cardOf(page, "tft"),
      "Page editor": page.locator("figure"),
    })) {
      await page.getByRole("link", { name: view }).click();
      await last.locator("canvas").last().waitFor();
      const { width } = page.viewportSize();
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
      await page.screenshot({ path: `target/web/${name} ${view}.png`, fullPage: true, scale: "css" });
    }
    backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
  }
  assert.equal(backgrounds.size, 2);
});

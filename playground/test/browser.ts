// Opens the built page in headless Chromium, and works it as a user does.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";

export const PAGE_FILE = resolve("../build/playground/index.html");
export const PAGE_URL = pathToFileURL(PAGE_FILE).href;

export function launch(): Promise<Browser> {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  assert(executablePath, "put chromium on PATH, or name a browser in CHROMIUM");
  const off = ["gpu", "quic", "background-networking", "component-update", "sync"];
  // Without a zygote the browser waits for its own processes, so `time` counts them.
  return chromium.launch({
    executablePath,
    args: ["--no-zygote", ...off.map((feature) => `--disable-${feature}`)],
  });
}

export class User {
  /** Uncaught errors, breaches of the page's policy, and requests for anything but the page. */
  readonly faults: string[] = [];

  private constructor(readonly page: Page) {}

  static async open(browser: Browser, url = PAGE_URL): Promise<User> {
    const page = await browser.newPage({
      viewport: { width: 900, height: 500 },
      reducedMotion: "reduce",
    });
    const user = new User(page);
    page.setDefaultTimeout(180_000);
    page.on("pageerror", (error) => user.faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && user.faults.push(message.text()));
    page.on("request", (request) => {
      if (request.url() !== url && !/^(blob|data):/.test(request.url()))
        user.faults.push(request.url());
    });
    await page.goto(url);
    await user.settle();
    return user;
  }

  async settle(): Promise<void> {
    await this.page.waitForFunction(
      () => document.getElementById(document.body.dataset.mode ?? "")?.ariaBusy !== "true",
      undefined,
      { polling: 25 },
    );
  }

  /** Skips the waits for a still and uncovered target, which take most of a test's time. */
  async click(selector: string): Promise<void> {
    await this.page.click(selector, { force: true });
    await this.settle();
  }

  async type(selector: string, text: string): Promise<void> {
    await this.page.fill(selector, text);
    await this.settle();
  }

  async choose(selector: string, value: string): Promise<void> {
    await this.page.selectOption(selector, value);
    await this.settle();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
    await this.settle();
  }

  async goTo(symbol: number): Promise<void> {
    await this.page.fill("#position", String(symbol));
    await this.press("Enter");
  }

  async give(selector: string, name: string, content: Uint8Array | string): Promise<void> {
    await this.page.setInputFiles(selector, {
      name,
      mimeType: "application/octet-stream",
      buffer: Buffer.from(content),
    });
    await this.#taken(name);
  }

  async drop(name: string, content: Uint8Array | string): Promise<void> {
    await this.page.evaluate(
      ([name, base64]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(
          new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name),
        );
        document.body.dispatchEvent(
          new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }),
        );
      },
      [name, Buffer.from(content).toString("base64")] as const,
    );
    await this.#taken(name);
  }

  async #taken(name: string): Promise<void> {
    await this.page.locator(".file:visible", { hasText: name }).waitFor();
    await this.settle();
  }

  async download(selector: string): Promise<{ name: string; bytes: Buffer }> {
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.page.click(selector, { force: true }),
    ]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  texts(selector: string): Promise<string[]> {
    return this.page.locator(selector).allTextContents();
  }

  async text(selector: string): Promise<string> {
    return (await this.texts(selector)).join("");
  }

  /** The text of several selectors, in one call to the browser. */
  read<Name extends string>(selectors: Record<Name, string>): Promise<Record<Name, string>> {
    return this.page.evaluate((entries) => {
      const text = (selector: string) =>
        [...document.querySelectorAll(selector)].map((each) => each.textContent).join("");
      return Object.fromEntries(entries.map(([name, selector]) => [name, text(selector)]));
    }, Object.entries<string>(selectors)) as Promise<Record<Name, string>>;
  }

  rows(selector: string): Promise<string[][]> {
    return this.page.$$eval(`${selector} tr`, (rows) =>
      rows.map((row) => [...row.children].map((cell) => cell.textContent)),
    );
  }

  /** The bits beside the edges of the marked path, from the root down. */
  drawnPath(): Promise<string> {
    return this.text("#tree .bit.sent");
  }
}

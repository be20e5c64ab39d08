import { chromium } from "playwright-core";
import { expect } from "vitest";
import { findProgram } from "./needs.js";

/** A page with no network. `close` fails if it threw, logged, or asked for an address that `allowed` does not match. */
export async function offlinePage(allowed) {
  const troubles = [];
  const browser = await chromium.launch({ executablePath: findProgram("chromium") });
  const page = await browser.newPage({ offline: true });
  page.setDefaultTimeout(100_000);
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("request", (request) => allowed.test(request.url()) || troubles.push(request.url()));
  async function close() {
    await browser.close();
    expect(troubles).toEqual([]);
  }
  return { page, close };
}

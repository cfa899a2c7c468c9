// Makes the manual's pictures: the built pane in Chromium, on the stand-in for Excel.
const { mkdirSync } = require("node:fs");
const { startBrowser } = require("../test/support/browser");
const { openPane, openView, runWith } = require("../test/support/pane");

const FOLDER = "docs/images";

async function paneWithExample(browser, width) {
  const { page } = await openPane(browser, {
    sheets: { Sheet1: [] },
    pageOptions: { viewport: { width, height: 720 } },
  });
  await runWith(page, "Insert the example");
  return page;
}

async function picture(page, height, path) {
  await page.locator(".chart svg").first().waitFor();
  await page.mouse.move(0, 0);
  await page.evaluate(() => scrollTo(0, 0));
  const clip = { x: 0, y: 0, width: page.viewportSize().width, height };
  return page.screenshot({ path, clip, fullPage: true, animations: "disabled" });
}

/** One tall picture of the narrow pane, cut between its sections into three columns. */
async function threeColumns(browser, page, path) {
  const topOf = async (name) =>
    (await page.getByRole("heading", { name }).evaluate((heading) => heading.getBoundingClientRect().top + scrollY)) -
    12;
  const cuts = [
    0,
    await topOf("Where the money goes"),
    await topOf("The network"),
    await topOf("Where the kits start"),
  ];
  const source = `data:image/png;base64,${(await picture(page, cuts[3])).toString("base64")}`;
  const column = (index) =>
    `<div style="width: 320px; height: ${cuts[index + 1] - cuts[index]}px; border: 1px solid #ccc; background: url(${source}) 0 -${cuts[index]}px"></div>`;
  const sheet = await browser.newPage({ viewport: { width: 1100, height: 720 } });
  await sheet.setContent(
    `<main style="display: inline-flex; gap: 16px; padding: 16px; background: #f0f0f0">${[0, 1, 2].map(column).join("")}</main>`,
  );
  await sheet.locator("main").screenshot({ path });
}

async function main() {
  mkdirSync(FOLDER, { recursive: true });
  const browser = await startBrowser();
  const narrow = await paneWithExample(browser, 320);
  await runWith(narrow, "Optimize");
  await narrow.locator(".chart svg").waitFor();
  await threeColumns(browser, narrow, `${FOLDER}/pane.png`);

  const wide = await paneWithExample(browser, 1100);
  await runWith(wide, "Optimize");
  await picture(wide, 1160, `${FOLDER}/plan.png`);
  await openView(wide, "Stress test");
  await wide.getByLabel("Rate uncertainty").fill("0.5");
  await wide.getByLabel("Accepted risk").fill("1%");
  await runWith(wide, "Run the stress test");
  await picture(wide, 1380, `${FOLDER}/stress-test.png`);
  await openView(wide, "Studies");
  await wide.getByLabel("Countries: which to open").check();
  await runWith(wide, "Study the countries");
  await picture(wide, 1005, `${FOLDER}/countries.png`);
  await browser.stop();
}

main();

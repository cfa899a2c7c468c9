// The other Excel tests prove only as much as the stand-in enforces.
const assert = require("node:assert/strict");
const { usePanes } = require("../support/pane");

describe("the stand-in for Excel", () => {
  const open = usePanes();

  /** Gives a function that runs a batch on the first sheet, and returns its error code or "done". */
  async function openRunner(options) {
    const { page, excel } = await open({ hidden: true, ...options });
    await page.getByRole("tab", { name: "Plan" }).waitFor();
    const run = (batch) =>
      page.evaluate(`Excel.run(async ({ workbook }) => void (${batch})(workbook.worksheets.getItem("Sheet1"), workbook))
        .then(() => "done", (error) => error.code)`);
    return { excel, run };
  }

  it("parses strings as typed, and leaves a cell for null", async () => {
    const { excel, run } = await openRunner({ sheets: { Sheet1: [["kept", { format: "@" }]] } });
    await run(
      (sheet) =>
        (sheet.getRange("A1:I1").values = [[null, "007", "007", "'007", "true", "3-4", "-2", "=1+1", "+371 clinic"]]),
    );
    // 45720 is 4 March 2025.
    assert.deepEqual(excel.sheet("Sheet1").rows, [["kept", "007", 7, "007", true, 45_720, -2, "#NAME?", "#NAME?"]]);
  });

  it("refuses what Excel refuses", async () => {
    const { excel, run } = await openRunner({ excelApi: "1.9" });
    for (const [code, batch] of [
      ["InvalidArgument", (sheet) => (sheet.getRange("A1:B2").values = [[1, 2]])],
      ["InvalidArgument", (sheet) => (sheet.getRange("A1:A3000").values = new Array(2000).fill([1]))],
      ["InvalidArgument", (_, book) => book.worksheets.add("a/b")],
      ["InvalidArgument", (_, book) => book.worksheets.add("a".repeat(32))],
      ["ItemAlreadyExists", (_, book) => book.worksheets.add("SHEET1")],
      ["ApiNotFound", (sheet) => sheet.getRange("A1").getMergedAreasOrNullObject()],
      ["RangeExceedsLimit", (sheet) => sheet.getRange("A1:E1000001").load("values")],
      ["ResponsePayloadSizeLimitExceeded", (sheet) => sheet.getRange("A1:GR4000").load("valueTypes")],
      [
        "RequestPayloadSizeLimitExceeded",
        (sheet) => (sheet.getRange("A1:A200").values = new Array(200).fill(["x".repeat(30_000)])),
      ],
    ]) {
      assert.equal(await run(batch), code, String(batch));
    }
    excel.sheet("Sheet1").isProtected = excel.book.isProtected = true;
    assert.equal(await run((sheet) => (sheet.getRange("A1").format.font.bold = true)), "AccessDenied");
    assert.equal(await run((_, book) => book.worksheets.add("New")), "AccessDenied");
    excel.editCell();
    assert.equal(await run((sheet) => sheet.load("name")), "InvalidOperationInCellEditMode");
  });

  it("keeps what a batch did before it failed, and records a call that it does not know", async () => {
    const { excel, run } = await openRunner();
    await run((sheet) => {
      sheet.getRange("A1").values = [[1]];
      sheet.tabColor = "#FF0000";
      sheet.getRange("A2").values = [[2]];
    });
    assert.deepEqual(excel.sheet("Sheet1").rows, [[1]]);
    assert.deepEqual(excel.faults.splice(0), ["Worksheet.TabColor (set) is unknown"]);
  });
});

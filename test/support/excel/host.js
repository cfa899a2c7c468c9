const assert = require("node:assert/strict");
const { setTimeout: pause } = require("node:timers/promises");
const { workbookApi } = require("./api-workbook");
const { parse } = require("./areas");
const { Connection } = require("./batch");
const { Book } = require("./book");
const { ExcelError, found } = require("./errors");
const { CellFunctions } = require("./functions");

/** Excel on the web's limit for a request, and for a reply. */
const PAYLOAD_BYTES = 5_000_000;
const DELAY_FOR_CELL_EDIT = 64;
const RUNTIME_SERVICE = "Microsoft.AppRuntime.AppRuntimeService";
const EVENT_CATEGORY = 65536;
const EVENTS = { changed: 10, added: 13, deleted: 15, calculated: 16, visibility: 65539 };

const failure = (Code, Message) => JSON.stringify({ Results: [], Error: { Code, Message } });

/** A stand-in for Excel, written from Microsoft's documentation. It outlives any one pane, as a workbook does. */
class StandInExcel {
  book = new Book();
  /** Calls that the stand-in does not know. */
  faults = [];
  /** The code of each error that it replied with. */
  errors = [];
  roundTrips = 0;
  /** Batches that have had to wait for a cell edit to end. */
  delayed = 0;
  /** Gets the name of each change by the add-in, such as Range.Values, before it is made. */
  beforeChange = () => {};
  #editing = null;
  #connection = null;
  #send = async () => {};

  /** @param sheets Rows by sheet name. A string stays text, null is blank, and `{ value, format }` has a format. */
  constructor(sheets = { Sheet1: [] }) {
    for (const [name, rows] of Object.entries(sheets)) {
      const sheet = this.book.addSheet(name);
      rows.forEach((cells, row) =>
        cells.forEach((cell, column) => {
          if ((cell ?? "") !== "") sheet.put(row, column, typeof cell === "object" ? { ...cell } : { value: cell });
        }),
      );
    }
  }

  /** Takes on a newly loaded add-in. `send` delivers messages to it. */
  connect(metadata, send) {
    this.#send = send;
    this.book.watched.clear();
    this.functions = new CellFunctions(this.book, metadata, send);
    const services = {
      "Microsoft.ExcelServices.CustomFunctions": this.functions.service,
      "Microsoft.InternalService.AddinInternalService": {
        type: "AddinInternalService",
        call: { NotifyActionHandlerReady() {} },
      },
      [RUNTIME_SERVICE]: { type: "AppRuntimeService" },
    };
    this.#connection = new Connection(workbookApi(this.book), services, (name) => this.beforeChange(name));
  }

  /** Answers one batch, both as JSON text. */
  async execute(body, flags) {
    this.roundTrips++;
    if (this.#editing && flags & DELAY_FOR_CELL_EDIT) {
      this.delayed++;
      await this.#editing;
    }
    const reply = this.#replyTo(body);
    this.errors.push(...(/"Error":\{"Code":"(\w+)"/.exec(reply)?.slice(1) ?? []));
    setImmediate(() => this.#deliverEvents());
    return reply;
  }

  #replyTo(body) {
    if (this.#editing) return failure("InvalidOperationInCellEditMode", "A cell is being edited.");
    if (Buffer.byteLength(body) > PAYLOAD_BYTES)
      return failure("RequestPayloadSizeLimitExceeded", "The request is too large.");
    const reply = JSON.stringify(this.#connection.run(JSON.parse(body), (fault) => this.faults.push(fault)));
    const isTooLarge = Buffer.byteLength(reply) > PAYLOAD_BYTES;
    return isTooLarge ? failure("ResponsePayloadSizeLimitExceeded", "The reply is too large.") : reply;
  }

  async #deliverEvents() {
    const entries = this.book.raised
      .splice(0)
      .map(({ kind, worksheetId }) => [EVENT_CATEGORY, EVENTS[kind], "Workbook", JSON.stringify({ worksheetId })]);
    if (entries.length > 0) await this.#send(entries);
  }

  get cellsRead() {
    return this.book.cellsRead;
  }

  /** Waits for the add-in to bring something about. */
  async until(isSo) {
    for (let looks = 0; !isSo(); looks++) {
      assert.ok(looks < 3000, `It never came about: ${isSo}`);
      await pause(10);
    }
  }

  get sheetNames() {
    return this.book.sheets.map((sheet) => sheet.name);
  }

  sheet(name) {
    return this.book.sheet(name);
  }

  /** The first row that starts with a label. */
  row(name, label) {
    return found(
      this.sheet(name).rows.find((cells) => cells[0] === label),
      `row ${label} on ${name}`,
    );
  }

  /** The rows under the one that starts with a header, down to a blank or a total, each as an object by header. */
  records(name, firstHeader) {
    const { rows } = this.sheet(name);
    const top = rows.findIndex((cells) => cells[0] === firstHeader && cells[1] !== "");
    const headers = found(rows[top], `header ${firstHeader} on ${name}`);
    const end = rows.findIndex((cells, row) => row > top && (cells[0] === "" || cells[0] === "Total"));
    return rows
      .slice(top + 1, end < 0 ? undefined : end)
      .map((cells) => Object.fromEntries(headers.map((header, column) => [header, cells[column]])));
  }

  /** Each chart of a sheet, with the values that its series point at. */
  charts(name) {
    const valuesOf = (source) => source?.sheet.values(source.area).flat();
    return this.sheet(name).charts.map((chart) => ({
      ...chart,
      series: chart.series.map((series) => ({ ...series, x: valuesOf(series.x), y: valuesOf(series.y) })),
    }));
  }

  /** Types a value into a cell, or pastes rows of them from it, as a user would. */
  type(name, address, input) {
    const [sheet, { top, left }] = [this.sheet(name), parse(address)];
    (Array.isArray(input) ? input : [[input]]).forEach((values, down) =>
      values.forEach((value, across) => sheet.enter(top + down, left + across, value ?? "")),
    );
    this.book.raise("changed", sheet);
    return this.#deliverEvents();
  }

  /** Gives a formula's cell a new result, which raises no change event. */
  recalculate(name, address, value) {
    const [sheet, { top, left }] = [this.sheet(name), parse(address)];
    sheet.put(top, left, { ...sheet.cell(top, left), value, isError: false });
    this.book.raise("calculated", sheet);
    return this.#deliverEvents();
  }

  /** Enters cell edit mode. @returns A function that leaves it. */
  editCell() {
    let resume;
    this.#editing = new Promise((resolve) => (resume = resolve));
    return () => {
      this.#editing = null;
      resume();
    };
  }

  /** Makes the nth change of that name from now on fail, once. */
  failAt(name, nth = 1) {
    let seen = 0;
    this.beforeChange = (change) => {
      if (change === name && ++seen === nth) throw new ExcelError("GeneralException", "There was an internal error.");
    };
  }

  /** Opens or closes the pane, once the add-in has asked to hear of that. */
  async setPaneVisible(isVisible) {
    await this.until(() => this.#connection.created.has(RUNTIME_SERVICE));
    const message = JSON.stringify({ visibility: isVisible ? "Visible" : "Hidden" });
    return this.#send([[EVENT_CATEGORY, EVENTS.visibility, "", message]]);
  }
}

module.exports = { StandInExcel };

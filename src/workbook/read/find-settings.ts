import { type Field, SETTINGS } from "../fields";
import { type Area, type Cell, type Grid, isBlank, type Place, placeName, textOf } from "../grid";
import { type Findings, quoted } from "./findings";
import { type Heading, isMisspelt, parseHeading, rankAs } from "./heading";
import type { Source } from "./source";

export type SettingKey = keyof typeof SETTINGS;
const FIELDS = Object.entries(SETTINGS) as [SettingKey, Field][];

type Entry = Omit<Source, "field">;

/** A list of labels, each with its value to the right or below. */
export interface SettingsBlock {
  grid: Grid;
  area: Area;
  entries: Entry[];
  /** Whether it names every required setting. */
  complete: boolean;
}

const TELLTALE =
  /patient|pts|subject|particip|sample|enrol|recruit|kit|cost|price|fill|service|contain|ship|order|risk|uncert|stock|limit/i;
/** Labels further apart than this belong to different lists. */
const WIDEST_GAP = 12;

const keyOf = (heading: Heading): SettingKey | undefined =>
  FIELDS.find(([, field]) => rankAs(heading, field) !== null)?.[0];

/** Whether a cell can be a setting's value, and not the next header of some table. */
function isValue(cell: Cell | undefined): boolean {
  return cell !== undefined && (typeof cell.value !== "string" || /^\W*[A-Z]{0,3}\W*\d/.test(cell.value));
}

function entryAt(grid: Grid, label: Place, row: number, column: number, unitColumn?: number): Entry {
  const unit = unitColumn === undefined ? "" : textOf(grid.rows[row]?.[unitColumn]);
  const heading = parseHeading(textOf(grid.rows[label.row]?.[label.column]));
  const words = parseHeading(unit);
  const isUnit = /^(?:per kit)?$/.test(words.core) && (words.percent || words.currency !== null || words.scale > 1);
  const place = { sheet: grid.name, row, column };
  return { cell: grid.rows[row]?.[column], place, heading, headingPlace: label, ...(isUnit && { unitText: unit }) };
}

function blockOf(grid: Grid, entries: Entry[]): SettingsBlock {
  const keys = new Set(entries.map(({ heading }) => keyOf(heading)));
  const [{ row, column }, last] = [entries[0].headingPlace, entries[entries.length - 1].place];
  const area = { row, column, rows: last.row - row + 1, columns: last.column - column + 1 };
  return { grid, area, entries, complete: FIELDS.every(([key, field]) => !field.required || keys.has(key)) };
}

/** The list down one column. Its values are under a Value header, or else in the first column that has figures. */
function downward(
  grid: Grid,
  column: number,
  rows: number[],
  inTable: (row: number, column: number) => boolean,
): SettingsBlock {
  const nearby = [1, 2, 3].map((step) => column + step);
  const hasLabel = (row: number): boolean => !isBlank(grid.rows[row]?.[column]) && !inTable(row, column);
  let [first, last] = [rows[0], rows[rows.length - 1]];
  while (first > rows[0] - WIDEST_GAP && hasLabel(first - 1)) first--;
  while (last < rows[rows.length - 1] + WIDEST_GAP && (hasLabel(last + 1) || hasLabel(last + 2))) last++;
  const span = Array.from({ length: last - first + 1 }, (_, index) => first + index).filter(hasLabel);
  const headed = (pattern: RegExp): number | undefined =>
    nearby.find((at) => span.some((row) => row < rows[0] && pattern.test(textOf(grid.rows[row]?.[at]))));
  const valueColumn =
    headed(/^values?$/i) ?? nearby.find((at) => rows.some((row) => isValue(grid.rows[row]?.[at]))) ?? column + 1;
  const unitColumn = headed(/^units?$/i) ?? valueColumn + 1;
  const entries = span.map((row) => entryAt(grid, { sheet: grid.name, row, column }, row, valueColumn, unitColumn));
  return blockOf(grid, entries);
}

/** @param inTable Whether a cell is a header of the Sites or Countries table, some of which are named like settings. */
export function findSettings(grid: Grid, inTable: (row: number, column: number) => boolean): SettingsBlock[] {
  const isLabel = new Map<string, boolean>();
  const byColumn = new Map<number, number[][]>();
  const blocks: SettingsBlock[] = [];
  grid.rows.forEach((cells, row) => {
    const columns: number[] = [];
    cells?.forEach((cell, column) => {
      const text = cell?.value;
      if (typeof text !== "string" || text.length > 80 || !TELLTALE.test(text) || inTable(row, column)) return;
      if (!isLabel.has(text)) isLabel.set(text, keyOf(parseHeading(text)) !== undefined);
      if (isLabel.get(text)) columns.push(column);
    });
    if (columns.length >= 3 && !columns.some((column) => isValue(cells?.[column + 1]))) {
      const labels = (cells ?? []).flatMap((cell, column) => (isBlank(cell) || inTable(row, column) ? [] : column));
      // With figures in two rows below, it is a table of cases and not one list of settings.
      if (isValue(grid.rows[row + 2]?.[columns[0]])) return;
      blocks.push(
        blockOf(
          grid,
          labels.map((column) => entryAt(grid, { sheet: grid.name, row, column }, row + 1, column)),
        ),
      );
      return;
    }
    for (const column of columns) {
      const lists = byColumn.get(column) ?? [];
      const open = lists.at(-1);
      if (open && row - open[open.length - 1] <= WIDEST_GAP) open.push(row);
      else lists.push([row]);
      byColumn.set(column, lists);
    }
  });
  for (const [column, lists] of byColumn) for (const rows of lists) blocks.push(downward(grid, column, rows, inTable));
  return blocks;
}

export function knownEntries(block: SettingsBlock): Entry[] {
  return block.entries.filter(({ heading }) => keyOf(heading) !== undefined);
}

export function hasValues(block: SettingsBlock): boolean {
  return knownEntries(block).some(({ cell }) => isValue(cell));
}

function pickEntry(field: Field, block: SettingsBlock, findings: Findings): Entry | undefined {
  const ranked = block.entries.filter(({ heading }) => rankAs(heading, field) !== null);
  const filled = ranked.filter(({ cell }) => !isBlank(cell));
  const best = Math.min(...filled.map(({ heading }) => rankAs(heading, field) as number));
  const rivals = filled.filter(({ heading }) => rankAs(heading, field) === best);
  if (rivals.every(({ cell }) => cell?.value === rivals[0].cell?.value)) return rivals[0] ?? ranked[0];
  const options = rivals.map(({ heading, place }) => `${heading.text} (${placeName(place)})`);
  const message = `${field.name} is given more than once, in ${options.join(" and ")}. Pick the one to use, or delete the other.`;
  return rivals[findings.ask(`Which cell holds ${field.name}?`, options, rivals[1].place, message) ?? 0];
}

/** A label that is no setting but looks like one must not be passed over in silence. */
function nearMiss(field: Field, block: SettingsBlock, findings: Findings): Entry | undefined {
  for (const entry of block.entries.filter(({ heading, cell }) => keyOf(heading) === undefined && !isBlank(cell))) {
    const label = quoted(entry.heading.text);
    if (isMisspelt(entry.heading, field)) {
      const message = `${label} is not a setting. Did you mean "${field.name}"? Correct it, or say whether it is.`;
      if (findings.ask(`Is ${label} the setting ${field.name}?`, ["Yes", "No"], entry.headingPlace, message) !== 1)
        return entry;
    } else if (field.hints?.test(entry.heading.core)) {
      findings.warn(entry.headingPlace, `${label} was not read. If it is the setting "${field.name}", rename it.`);
    }
  }
  return undefined;
}

/** Each setting's cell. A required setting that has no label is reported. */
export function matchSettings(block: SettingsBlock, findings: Findings): Partial<Record<SettingKey, Source>> {
  const sources: Partial<Record<SettingKey, Source>> = {};
  for (const [key, field] of FIELDS) {
    const entry = pickEntry(field, block, findings) ?? nearMiss(field, block, findings);
    if (entry) sources[key] = { ...entry, field };
    else if (field.required) {
      findings.refuse(
        block.entries[0].headingPlace,
        `The trial's settings lack "${field.name}". Add it to this list, with its value.`,
      );
    }
  }
  const [first, second] = [sources.patients, sources.kitCost];
  const isBeside = (source?: Source): boolean =>
    source !== undefined && isValue(block.grid.rows[source.place.row]?.[source.place.column + 1]);
  if (first && first.place.row === first.headingPlace.row && isBeside(first) && isBeside(second)) {
    findings.warn(first.place, "The settings have a second column of values. Only this one was read.");
  }
  return sources;
}

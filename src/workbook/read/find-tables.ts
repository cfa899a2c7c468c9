import { COUNTRY_COLUMNS, type Field, SITE_COLUMNS } from "../fields";
import { type Grid, isBlank, textOf } from "../grid";
import { type Heading, isMisspelt, parseHeading, rankAs } from "./heading";

export interface HeaderCell {
  column: number;
  heading: Heading;
}

/** A row of headers that looks like the Sites or the Countries table. */
export interface Candidate {
  name: "Sites" | "Countries";
  grid: Grid;
  row: number;
  /** Below the headers, and below a row of units if there is one. */
  firstRow: number;
  headers: HeaderCell[];
  /** Whether it has every required column. */
  complete: boolean;
}

/** Every header row has one of these. Testing for them first keeps the search fast on long sheets. */
const TELLTALE =
  /lead|transit|time|rate|enrol|recruit|accru|cost|fee|patient|pts|subject|deliver|import|ship|freight|days/i;
const LONGEST_HEADER = 100;
/** What heads the labels of a list of settings. */
export const LIST_HEADER = /^(?:settings?|parameters?|assumptions?|inputs?)$/i;

const has = (headers: readonly HeaderCell[], field: Field): boolean =>
  headers.some(({ heading }) => rankAs(heading, field) !== null);

const isCountry = ({ heading }: HeaderCell): boolean => rankAs(heading, COUNTRY_COLUMNS.country) === 0;
const hasCosts = (headers: readonly HeaderCell[]): boolean =>
  has(headers, COUNTRY_COLUMNS.fixedCost) || has(headers, COUNTRY_COLUMNS.costPerKit);

/** The row's runs of filled cells. One that holds a figure is left out: it is a setting and its value, not headers. */
function runsOf(grid: Grid, row: number): HeaderCell[][] {
  const runs: HeaderCell[][] = [];
  const merged = (column: number): boolean =>
    grid.merges.some((area) => area.row === row && area.column < column && column < area.column + area.columns);
  grid.rows[row]?.forEach((cell, column) => {
    const text = textOf(cell);
    const isListHeader = (at: number): boolean => LIST_HEADER.test(textOf(grid.rows[row]?.[at]));
    if (text === "" || (/^values?$/i.test(text) ? isListHeader(column - 1) : isListHeader(column))) return;
    const last = runs.at(-1)?.at(-1)?.column;
    if (last === undefined || (last !== column - 1 && !merged(column - 1))) runs.push([]);
    runs.at(-1)?.push({ column, heading: parseHeading(text.length > LONGEST_HEADER ? "?" : text) });
  });
  return runs.filter((run) => run.length > 3 || !run.some(({ heading }) => /^\W*\d/.test(heading.text)));
}

/** Joins runs across spacer columns, and parts two tables that stand side by side. */
function segmentsOf(runs: readonly HeaderCell[][]): HeaderCell[][] {
  const segments: HeaderCell[][] = [];
  for (const run of runs) {
    const last = segments.at(-1);
    const namesPlace = (headers: HeaderCell[]): boolean => has(headers, COUNTRY_COLUMNS.country);

    if (last && !(namesPlace(last) && namesPlace(run) && run.length > 2)) last.push(...run);
    else segments.push([...run]);
  }
  return segments.flatMap((headers) => {
    let second = headers.findIndex((header, index) => isCountry(header) && headers.slice(0, index).some(isCountry));
    if (second < 0 || !hasCosts(headers) || !has(headers, SITE_COLUMNS.rate)) return [headers];
    while (has([headers[second - 1]], SITE_COLUMNS.site)) second--;
    return [headers.slice(0, second), headers.slice(second)];
  });
}

/** Adds the row below to the headers if it holds nothing but their units. */
function withUnitRow(grid: Grid, row: number, headers: HeaderCell[]): HeaderCell[] | null {
  const below = headers.map(({ column }) => grid.rows[row + 1]?.[column]);
  const isUnit = (text: string): boolean => {
    const { core, unit, currency, percent } = parseHeading(text);
    const saysUnit = unit !== null || currency !== null || percent || /^kits?$/.test(core);
    return saysUnit && /^(?:(?:per )?(?:patients?|pts?|subjects?|kits?|shipment) ?)*$/.test(core);
  };
  const filled = below.filter((cell) => !/^[-–—]*$/.test(textOf(cell)));
  if (
    below.every(isBlank) ||
    below.some((cell) => cell?.kind === "error" || cell?.kind === "unsaved") ||
    !filled.every((cell) => isUnit(textOf(cell)))
  )
    return null;
  return headers.map(({ column, heading }, index) => {
    const unit = textOf(below[index]).replace(/[()[\]]|^[-–—]+$/g, "");
    return { column, heading: unit ? parseHeading(`${heading.text} (${unit})`) : heading };
  });
}

function classify(headers: readonly HeaderCell[]): Pick<Candidate, "name" | "complete">[] {
  const count = (columns: Record<string, Field>): number =>
    Object.values(columns).filter(
      (field) => field.required && (has(headers, field) || headers.some(({ heading }) => isMisspelt(heading, field))),
    ).length;
  const [sites, countries] = [count(SITE_COLUMNS), count(COUNTRY_COLUMNS)];
  const namesSites = has(headers, SITE_COLUMNS.site);
  const found: Pick<Candidate, "name" | "complete">[] = [];
  if (hasCosts(headers) && has(headers, COUNTRY_COLUMNS.country))
    found.push({ name: "Countries", complete: countries === 4 });
  else if (countries >= 3) found.push({ name: "Countries", complete: false });
  // A Countries table may carry a count of sites and their total rate.
  const countsSites = headers.some(({ heading }) => heading.core === "sites");
  // A tracker of patients enrolled so far is no part of a Sites table.
  const hasRate = headers.some(({ heading }) => rankAs(heading, SITE_COLUMNS.rate) === 0);
  const isLike = (sites >= 3 && (hasRate || has(headers, SITE_COLUMNS.leadTime))) || (namesSites && hasRate);
  if (isLike && (found.length === 0 || (namesSites && !countsSites))) {
    found.push({ name: "Sites", complete: sites === 4 });
  }
  return found;
}

export function findTables(grid: Grid): Candidate[] {
  const candidates: Candidate[] = [];
  grid.rows.forEach((cells, row) => {
    const texts = (cells ?? []).flatMap((cell) =>
      typeof cell?.value === "string" && !/^\W*\d/.test(cell.value) ? cell.value : [],
    );
    if (texts.length < 2 || !texts.some((text) => TELLTALE.test(text))) return;
    if (!texts.some((text) => /countr|nation|depot|site|cent|hosp|cost|rate/i.test(text))) return;
    for (const segment of segmentsOf(runsOf(grid, row))) {
      const withUnits = withUnitRow(grid, row, segment);
      const headers = withUnits ?? segment;
      for (const kind of classify(headers))
        candidates.push({ ...kind, grid, row, firstRow: row + (withUnits ? 2 : 1), headers });
    }
  });
  return candidates;
}

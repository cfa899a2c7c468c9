import { existsSync } from "node:fs";
import { cp, mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { Refusal } from "../model/refusal";

/** The built add-in and page. The command itself is built into bin/, beside it. */
export const SITE = join(__dirname, "..", "dist");

/** The address that manifest.xml and the functions' help links are written with. */
const LOCAL_ADDRESS = "https://localhost:3000";
const ADDRESSED = ["manifest.xml", "functions.json"];

/** An https address with no slash at its end, or null. */
export function baseAddress(text: string): string | null {
  const url = URL.canParse(text) ? new URL(text) : null;
  const isPlain = url?.protocol === "https:" && url.username + url.password + url.search + url.hash === "";
  return isPlain
    ? url.origin + url.pathname.replace(/\/+$/, "").replace(/[&']/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)
    : null;
}

/** One of the site's files, as it must be when the site is at `base`. */
export async function siteFile(name: string, base: string): Promise<Buffer> {
  const bytes = await readFile(join(SITE, name));
  return ADDRESSED.includes(name) ? Buffer.from(bytes.toString().replaceAll(LOCAL_ADDRESS, () => base)) : bytes;
}

/** Writes the static site for an address. It replaces an earlier one, and touches no folder that holds anything else. */
export async function deploy(base: string, folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    if ((await readdir(folder)).length > 0 && !existsSync(join(folder, "highs.wasm"))) {
      throw new Refusal(`${folder} already holds other files. Name an empty or a new folder.`);
    }
    await cp(SITE, folder, { recursive: true });
    for (const name of ADDRESSED) await writeFile(join(folder, name), await siteFile(name, base));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(`${folder} cannot be written (${(error as NodeJS.ErrnoException).code}). Name another folder.`);
  }
}

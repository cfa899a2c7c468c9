/** Milliseconds that some work takes. */
async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function median(times, work) {
  const all = [];
  for (let turn = 0; turn < times; turn++) all.push(await timed(work));
  return all.sort((a, b) => a - b)[times >> 1];
}

const figure = (value) => (value < 20 ? Number(value.toPrecision(2)) : Math.round(value)).toLocaleString("en-US");

/** Prints a row of a Markdown table. A target is a most, or a least if it is negative. */
function row(what, value, unit, target) {
  const isMissed = target < 0 ? value < -target : value > target;
  const wanted =
    target === undefined
      ? ""
      : `${target < 0 ? "at least " : ""}${figure(Math.abs(target))}${unit}${isMissed ? " (missed)" : ""}`;
  console.log(`| ${what} | ${figure(value)}${unit} | ${wanted} |`);
}

module.exports = { median, row, timed };

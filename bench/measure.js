/**
 * Runs the contestants in turns, in a new order each round, so that neither the machine's moods nor the rhythm of the
 * garbage collector favour one. A ratio is that of the total times, garbage collection included, against the first contestant.
 * The median of the ratios within the rounds is steadier, but blind to rare pauses.
 */
function race(contestants, rounds) {
  const entries = Object.entries(contestants);
  const samples = entries.map(() => []);
  const warmUps = Math.ceil(rounds / 4);
  for (let round = 0; round < warmUps + rounds; round++) {
    for (const index of shuffled(entries.length)) {
      const start = performance.now();
      entries[index][1](round);
      if (round >= warmUps) samples[index].push(performance.now() - start);
    }
  }
  const totals = samples.map((times) => times.reduce((sum, ms) => sum + ms));
  return entries.map(([name], index) => ({
    name,
    ms: totals[index] / rounds,
    ratio: totals[index] / totals[0],
    median: samples[index].map((ms, round) => ms / samples[0][round]).sort((a, b) => a - b)[rounds >> 1],
  }));
}

function shuffled(length) {
  return Array.from({ length }, (_, index) => [Math.random(), index])
    .sort(([a], [b]) => a - b)
    .map(([, index]) => index);
}

function report(title, results, extra = () => '') {
  console.log(`\n${title}`);
  for (const result of results) {
    const { name, ms, ratio, median } = result;
    console.log(
      `  ${name.padEnd(36)}${ms.toFixed(2).padStart(9)} ms ${ratio.toFixed(3).padStart(8)}×  median ${median.toFixed(3).padStart(6)}×${extra(result)}`,
    );
  }
}

module.exports = { race, report };

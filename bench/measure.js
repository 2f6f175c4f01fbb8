/**
 * Runs the contestants in turns, in a new order each round, so that neither the machine's moods nor the rhythm of the
 * garbage collector favour one. A ratio is that of the total times, garbage collection included, against the first contestant.
 */
function race(contestants, rounds) {
  const entries = Object.entries(contestants);
  const totals = entries.map(() => 0);
  const warmUps = Math.ceil(rounds / 4);
  for (let round = 0; round < warmUps + rounds; round++) {
    for (const index of shuffled(entries.length)) {
      const start = performance.now();
      entries[index][1](round);
      if (round >= warmUps) totals[index] += performance.now() - start;
    }
  }
  return entries.map(([name], index) => ({ name, ms: totals[index] / rounds, ratio: totals[index] / totals[0] }));
}

function shuffled(length) {
  return Array.from({ length }, (_, index) => [Math.random(), index])
    .sort(([a], [b]) => a - b)
    .map(([, index]) => index);
}

function report(title, results, extra = () => '') {
  console.log(`\n${title}`);
  for (const result of results) {
    const { name, ms, ratio } = result;
    console.log(`  ${name.padEnd(36)}${ms.toFixed(2).padStart(9)} ms ${ratio.toFixed(3).padStart(8)}×${extra(result)}`);
  }
}

module.exports = { race, report };

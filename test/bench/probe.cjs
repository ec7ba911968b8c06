// Preloaded into a proxy's process, to report its CPU time and its memory after a collection.
process.on('message', (question) => {
  if (question === 'memory') [1, 2].forEach(() => globalThis.gc());
  const { user, system } = process.cpuUsage();
  process.send({ cpuMicros: user + system, ...process.memoryUsage() });
});
process.on('disconnect', () => process.exit());

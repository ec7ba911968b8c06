const NOT_RUN = [
  ['the tests against Minestom, which need Java', 'npm run test:minestom'],
  ['the console commands through mecha, which needs Python', 'npm run test:mecha'],
  ['the game tests on every version of Minecraft', 'npm run test:versions'],
];

console.log('\nNot run by `npm test`:');
for (const [what, command] of NOT_RUN) console.log(`- ${what}: ${command}`);

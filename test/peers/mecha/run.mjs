// Holds our console commands, and our parser of players' commands, to Mojang's command trees, as mecha reads them. Needs Python 3.10 or newer.
import { checkOrders } from './orders.mjs';
import { checkParser } from './parser.mjs';

const results = [...checkOrders(), ...checkParser()];
const failures = results.filter(([, problem]) => problem);
for (const [name, problem] of failures) console.log(`FAILED ${name}\n  ${problem}`);
console.log(`${results.length - failures.length} passed, ${failures.length} failed`);
process.exitCode = failures.length > 0 ? 1 : 0;

// The build runs this, compiled, with the path to write.
import { writeFileSync } from 'node:fs';
import { scenarioJsonSchema } from '../../sim/scenario/json-schema.js';

writeFileSync(process.argv[2], `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`);

// Writes run.schema.json from the schema that run.json is read with.

import { writeFileSync } from 'node:fs';
import { format } from 'prettier';
import { runJsonSchema } from '../src/record/run-schema.js';

writeFileSync('run.schema.json', await format(JSON.stringify(runJsonSchema()), { parser: 'json', printWidth: 120 }));

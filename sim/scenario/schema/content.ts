import { z } from 'zod';
import { either, isMapping, section } from './fields.js';

export const content = either(
  { name: z.string().transform((file) => ({ file })), full: section({ file: z.string() }) },
  (input) => (isMapping(input) ? 'full' : 'name'),
);

export type ContentSpec = z.output<typeof content>;

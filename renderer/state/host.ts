import { connectHost } from '../host.js';

export const host = await connectHost();

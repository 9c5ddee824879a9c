// A process that saves one packed run again and again, and prints each id once it is saved.
import { readFileSync, writeSync } from 'node:fs';
import { unpack } from '@shared/pack';
import { Archive } from '../../src/main/archive/archive';

const [archiveFile, packedFile, count = Infinity] = process.argv.slice(2);
const stored = unpack(readFileSync(packedFile));
const archive = new Archive(archiveFile);
writeSync(1, 'ready\n');
for (let i = 0; i < Number(count); i++) writeSync(1, `${archive.save(stored).id}\n`);

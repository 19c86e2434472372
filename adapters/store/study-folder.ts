import { existsSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { join, parse } from 'node:path';
import PQueue from 'p-queue';
import { InputError } from '../../src/errors.ts';
import { formatStudyCsv, renderStudy, type StudyRow, type StudyTable } from '../report/study.ts';
import { createFolder } from './claim-folder.ts';
import { type Files, parseObject, readIfPresent } from './files.ts';
import { Ledger } from './ledger.ts';
import { type Lock, lockFolder } from './lock.ts';
import { isRunFolder } from './run-names.ts';

const LEDGER = '.cofire-study-files.json';
const MANIFEST = '.cofire-study.json';

/** What `cofire status` needs of each design, whose own folder tells the rest. */
export type ManifestRow = Pick<StudyRow, 'name' | 'folder' | 'status' | 'cause'>;

export async function manifestIn(directory: string): Promise<ManifestRow[] | undefined> {
  const { runs } = parseObject(await readIfPresent(join(directory, MANIFEST))) ?? {};
  return Array.isArray(runs) ? runs : undefined;
}

/** The folder of a study or a batch, which this process has locked. It holds their run folders, and the table of them. */
export class StudyFolder {
  private readonly lock: Lock;
  private readonly ledger: Ledger;
  private readonly onNote: (message: string) => void;
  private readonly writes = new PQueue({ concurrency: 1 });

  private constructor(lock: Lock, ledger: Ledger, onNote: (message: string) => void) {
    this.lock = lock;
    this.ledger = ledger;
    this.onNote = onNote;
  }

  static async open(directory: string, onNote: (message: string) => void, signal?: AbortSignal): Promise<StudyFolder> {
    await createFolder(directory);
    if (await isRunFolder(directory))
      throw new InputError(
        `${directory} is the run folder of one design, and cannot hold others. Choose another --out.`,
      );
    return new StudyFolder(await lockFolder(directory, signal), await Ledger.open(directory, LEDGER), onNote);
  }

  /** Brings the files up to date soon. A table that a newer one overtakes is not written. */
  show(table: StudyTable): void {
    this.writes.clear();
    this.writes.add(() =>
      this.write(table).catch((error) => this.onNote(`The table could not be brought up to date: ${error.message}`)),
    );
  }

  async close(table: StudyTable): Promise<void> {
    try {
      this.writes.clear();
      await this.writes.onIdle();
      await this.write(table);
    } finally {
      await this.lock.release();
    }
  }

  private async write(table: StudyTable): Promise<void> {
    const runs: ManifestRow[] = table.rows.map(({ name, folder, status, cause }) => ({ name, folder, status, cause }));
    const shown: Files = { 'study.csv': formatStudyCsv(table), 'study.html': renderStudy(table) };
    for (const name of await this.ledger.irreplaceable(Object.keys(shown), shown)) await this.moveAside(name);
    await this.ledger.write({ ...shown, [MANIFEST]: JSON.stringify({ version: 1, runs }) });
  }

  private async moveAside(file: string): Promise<void> {
    const { name, ext } = parse(file);
    const pathOf = (number: number): string => join(this.ledger.directory, `${name}-kept-${number}${ext}`);
    let number = 1;
    while (existsSync(pathOf(number))) number++;
    await rename(join(this.ledger.directory, file), pathOf(number));
    this.onNote(`${file} held changes of yours, and is kept as ${pathOf(number)}.`);
  }
}

import { compareRows } from '../rows';
import type { Usage } from './breakdown';

const WIDTH = 5;

/** Rows of usage by station number, end to end. In a row that began with a name, every sum would be a new object. */
export class UsageTally {
  private readonly cells: number[] = [];
  private length = 0;

  get presentTime(): number {
    let seconds = 0;
    for (let row = 0; row < this.length; row += WIDTH) seconds += this.cell(row + 2);
    return seconds;
  }

  add(station: number, visits: number, present: number, busy: number, squaredVisits = 0): void {
    const { cells } = this;
    let row = 0;
    while (row < this.length && cells[row] !== station) row += WIDTH;
    const isNew = row === this.length;
    if (isNew) this.length += WIDTH;
    cells[row] = station;
    cells[row + 1] = isNew ? visits : this.cell(row + 1) + visits;
    cells[row + 2] = isNew ? present : this.cell(row + 2) + present;
    cells[row + 3] = isNew ? busy : this.cell(row + 3) + busy;
    cells[row + 4] = isNew ? squaredVisits : this.cell(row + 4) + squaredVisits;
  }

  addInteraction(interaction: UsageTally): void {
    for (let row = 0; row < interaction.length; row += WIDTH) {
      const visits = interaction.cell(row + 1);
      this.add(interaction.cell(row), visits, interaction.cell(row + 2), interaction.cell(row + 3), visits * visits);
    }
  }

  clear(): void {
    this.length = 0;
  }

  /** In order of name. */
  rows(stations: { nameOf(station: number): string }): Usage[] {
    const rows: Usage[] = [];
    for (let row = 0; row < this.length; row += WIDTH) {
      const name = stations.nameOf(this.cell(row));
      const usage: Usage = [name, this.cell(row + 1), this.cell(row + 2), this.cell(row + 3), this.cell(row + 4)];
      rows.push(usage);
    }
    return rows.length > 1 ? rows.sort(compareRows) : rows;
  }

  private cell(index: number): number {
    return this.cells[index] ?? 0;
  }
}

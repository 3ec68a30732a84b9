import { compareRows } from '../rows';
import type { Usage } from './breakdown';

/** Where each figure lies in a row, after the station's number. */
const VISITS = 1;
const PRESENT = 2;
const BUSY = 3;
const SQUARED_VISITS = 4;
const WIDTH = 5;

/** Rows of usage by station number, end to end. In a row that began with a name, every sum would be a new object. */
export class UsageTally {
  private readonly cells: number[] = [];
  private length = 0;
  /** By station: where its row was last. Another's may be there by now. */
  private readonly places: number[] = [];

  get presentTime(): number {
    let seconds = 0;
    for (let row = 0; row < this.length; row += WIDTH) seconds += this.cell(row + PRESENT);
    return seconds;
  }

  add(station: number, visits: number, present: number, busy: number, squaredVisits = 0): void {
    const { cells, places } = this;
    while (places.length <= station) places.push(0);
    const place = places[station] ?? 0;
    const isNew = place >= this.length || cells[place] !== station;
    const row = isNew ? this.length : place;
    if (isNew) this.length += WIDTH;
    places[station] = row;
    cells[row] = station;
    cells[row + VISITS] = isNew ? visits : this.cell(row + VISITS) + visits;
    cells[row + PRESENT] = isNew ? present : this.cell(row + PRESENT) + present;
    cells[row + BUSY] = isNew ? busy : this.cell(row + BUSY) + busy;
    cells[row + SQUARED_VISITS] = isNew ? squaredVisits : this.cell(row + SQUARED_VISITS) + squaredVisits;
  }

  addInteraction(interaction: UsageTally): void {
    for (let row = 0; row < interaction.length; row += WIDTH) {
      const visits = interaction.cell(row + VISITS);
      const present = interaction.cell(row + PRESENT);
      const busy = interaction.cell(row + BUSY);
      this.add(interaction.cell(row), visits, present, busy, visits * visits);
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
      const usage: Usage = [
        name,
        this.cell(row + VISITS),
        this.cell(row + PRESENT),
        this.cell(row + BUSY),
        this.cell(row + SQUARED_VISITS),
      ];
      rows.push(usage);
    }
    return rows.length > 1 ? rows.sort(compareRows) : rows;
  }

  private cell(index: number): number {
    return this.cells[index] ?? 0;
  }
}

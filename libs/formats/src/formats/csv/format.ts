import { tableFormat } from '../../tables/table-format';
import { eventTable } from './event-table';

/** A table of events, or of requests whose columns the user names. */
export const csv = tableFormat(eventTable);

import { classifyRow } from '../../tables/columns';
import { tableFormat } from '../../tables/table-format';
import { jmeterTable } from './table';

/** JMeter's CSV results. Where the user names their columns, they are left to be read as any other CSV. */
export const jmeterResults = tableFormat((cells, delimiter, options) =>
  options.columns && classifyRow(cells, options.columns) ? undefined : jmeterTable(cells, delimiter, options),
);

import { columnNamed } from './columns.ts';
import type { CsvLayout } from './csv-layout.ts';
import { type Cell, ColumnSurvey, type ColumnType, type DecimalMark } from './csv-values.ts';
import { Refusal } from './raw-layer.ts';
import type { ReadOptions } from './read-options.ts';

/** Settles the type of each column of a CSV file, once it has seen every row. */
export class TableSurvey {
  private readonly layout: CsvLayout;
  private readonly options: ReadOptions;
  /** By column, but for those that place the features or are to stay text. */
  private readonly surveys = new Map<number, ColumnSurvey>();
  private readonly coordinateMarks = new Set<DecimalMark>();

  constructor(layout: CsvLayout, options: ReadOptions) {
    this.layout = layout;
    this.options = options;
    const asText = options.textColumns?.map((name) => columnNamed(layout.header, name));
    for (const i of layout.propertyColumns) if (!asText?.includes(i)) this.surveys.set(i, new ColumnSurvey());
  }

  add(cells: string[], line: number): void {
    for (const [i, survey] of this.surveys) survey.add(cells[i] ?? '', line);
    const { geometryColumns } = this.layout;
    if (!('lon' in geometryColumns)) return;
    const mark = /\d([.,])\d+$/.exec(cells[geometryColumns.lon])?.[1];
    if (mark) this.coordinateMarks.add(mark === '.' ? 'point' : 'comma');
  }

  /** By column. */
  types(warn: (message: string, line: number) => void): ColumnType[] {
    const mark = this.decimalMark();
    return this.layout.header.map((name, i) => {
      const survey = this.surveys.get(i);
      if (!survey) return 'text';
      const type = this.typeOf(survey, name, mark);
      const { twoWays, missing, spoiler } = survey;
      if (spoiler) {
        const cause = `"${spoiler.text.slice(0, 40)}" makes the column "${name}" text, though it is mostly numbers`;
        warn(`${cause}; leave such cells blank to have numbers`, spoiler.line);
      }
      if (type === 'text') return type;
      if (missing) warn(`"${missing.text}" in the column "${name}" is read as no value, here and below`, missing.line);
      const isGuess = twoWays && survey.types.length > 1 && !this.options.decimal;
      if (isGuess && twoWays.text.includes(type === 'point' ? ',' : '.')) {
        warn(`"${twoWays.text}" in the column "${name}" is read as thousands; if not, set --decimal`, twoWays.line);
      }
      return type;
    });
  }

  private typeOf({ types, twoWays }: ColumnSurvey, name: string, mark: DecimalMark | undefined): ColumnType {
    if (types.length === 1) {
      // Files do mix the marks, but between commas "1,2" is more likely a list than the only decimal comma.
      const isForeign = this.options.decimal ? types[0] !== mark : types[0] === 'comma' && this.isPlainCsv(mark);
      return isForeign && types[0] !== 'boolean' ? 'text' : types[0];
    }
    if (mark || !twoWays) return mark ?? 'point';
    throw ambiguous(twoWays, name);
  }

  private isPlainCsv(mark: DecimalMark | undefined): boolean {
    return this.layout.delimiter === ',' && mark === 'point';
  }

  /** The option, or else what the coordinates and the columns that read only one way agree on. */
  private decimalMark(): DecimalMark | undefined {
    if (this.options.decimal) return this.options.decimal;
    const marks = new Set(this.coordinateMarks);
    for (const { types } of this.surveys.values()) {
      if (types.length === 1 && (types[0] === 'point' || types[0] === 'comma')) marks.add(types[0]);
    }
    if (marks.size === 1) return [...marks][0];
    return this.layout.delimiter === ',' ? 'point' : undefined;
  }
}

function ambiguous({ text, line }: Cell, name: string): Refusal {
  const cause = `"${text}" in the column "${name}" may have decimals or thousands`;
  return new Refusal(`${cause}; say which mark is decimal with --decimal point or --decimal comma`, line);
}

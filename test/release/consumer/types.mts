/**
 * Every field of the release's declarations, against today's. Whatever a program gave the release, today's library
 * takes; whatever the release gave back is still given, with the same type.
 */
import type * as Today from 'kneepoint';
import type * as Release from './release.mjs';

/** A name or a version may be added to those that a field can hold. */
type Widened<Type> = Type extends string
  ? string
  : Type extends number
    ? number
    : Type extends (...given: never[]) => unknown
      ? unknown
      : Type extends ReadonlyMap<infer Key, infer Value>
        ? ReadonlyMap<Key, Widened<Value>>
        : Type extends object
          ? Type extends readonly unknown[]
            ? WidenedList<Type>
            : Type extends Iterable<infer Item>
              ? Iterable<Widened<Item>>
              : { [Key in keyof Type]: Widened<Type[Key]> }
          : Type;

/** A tuple may gain elements at its end. */
type WidenedList<List extends readonly unknown[]> = number extends List['length']
  ? { [Key in keyof List]: Widened<List[Key]> }
  : { [Key in keyof List as Key extends `${number}` ? Key : never]: Widened<List[Key]> };

/** With nothing optional, since a type that has lost an optional field is still assignable to one that has it. */
type Complete<Type> = Type extends (...given: never[]) => unknown
  ? unknown
  : Type extends readonly (infer Item)[]
    ? Complete<Item>[]
    : Type extends string | number | boolean | null | undefined | Iterable<unknown>
      ? unknown
      : { [Key in keyof Type]-?: Complete<NonNullable<Type[Key]>> };

type Assignable<From extends To, To> = [From, To];

type Special = Release.SpecialModel['type'];

interface ReleaseInputs {
  EventKind: Release.EventKind;
  TraceEvent: Release.TraceEvent;
  Model: Release.Model;
  Station: Release.Station;
  Servers: Release.Servers;
  Percentiles: Release.Percentiles;
  Saturation: Release.Saturation;
  SolveOptions: Release.SolveOptions;
  SimulationOptions: Release.SimulationOptions;
  WindowOptions: Release.WindowOptions;
  WindowSummary: Release.WindowSummary;
  Fit: Release.Fit;
  Note: Release.Note;
  Scenario: Release.Scenario;
  Outcome: Release.Outcome;
  Interval: Release.Interval;
  Intervals: Release.Intervals;
  Target: Release.Target;
  TrackOptions: Release.TrackOptions;
  Track: Release.Track;
  Basis: Release.Basis;
  SpecialModel: { [Type in Special]: Release.SpecialModel<Type> };
}

interface ReleaseOutputs {
  ParsedEvent: Release.ParsedEvent;
  Solution: Release.Solution;
  WindowAnalysis: Release.WindowAnalysis;
  WindowResult: Release.WindowResult;
  Capacity: Release.Capacity;
  Plan: Release.Plan;
  PlannedResult: Release.PlannedResult;
  Upgrade: Release.Upgrade;
  AnySolution: { [Type in Special]: Extract<Release.AnySolution, { type: Type }> };
}

interface TodayInputs {
  EventKind: Today.EventKind;
  TraceEvent: Today.TraceEvent;
  Model: Today.Model;
  Station: Today.Station;
  Servers: Today.Servers;
  Percentiles: Today.Percentiles;
  Saturation: Today.Saturation;
  SolveOptions: Today.SolveOptions;
  SimulationOptions: Today.SimulationOptions;
  WindowOptions: Today.WindowOptions;
  WindowSummary: Today.WindowSummary;
  Fit: Today.Fit;
  Note: Today.Note;
  Scenario: Today.Scenario;
  Outcome: Today.Outcome;
  Interval: Today.Interval;
  Intervals: Today.Intervals;
  Target: Today.Target;
  TrackOptions: Today.TrackOptions;
  Track: Today.Track;
  Basis: Today.Basis;
  SpecialModel: { [Type in Special]: Today.SpecialModel<Type> };
}

interface TodayOutputs {
  ParsedEvent: Today.ParsedEvent;
  Solution: Today.Solution;
  WindowAnalysis: Today.WindowAnalysis;
  WindowResult: Today.WindowResult;
  Capacity: Today.Capacity;
  Plan: Today.Plan;
  PlannedResult: Today.PlannedResult;
  Upgrade: Today.Upgrade;
  AnySolution: { [Type in Special]: Extract<Today.AnySolution, { type: Type }> };
}

/** Left to program.mts are `solve`, which has overloads, and `parseEvent`, whose options name a private class. */
type FunctionName =
  | 'parseModel'
  | 'fitStages'
  | 'usersPerBatchJob'
  | 'simulate'
  | 'mergeSummaries'
  | 'parseSummary'
  | 'analyzeWindow'
  | 'evaluate'
  | 'intervalsOf'
  | 'basisOf'
  | 'capacityOf'
  | 'modelFileOf'
  | 'plan'
  | 'rankUpgrades';

interface ReleaseCalls {
  functions: Pick<typeof Release, FunctionName>;
  Windower: Release.Windower;
  Fleet: Release.Fleet;
}

interface TodayCalls {
  functions: Pick<typeof Today, FunctionName>;
  Windower: Today.Windower;
  Fleet: Today.Fleet;
}

type ArgumentsOf<Calls> = {
  [Owner in keyof Calls]: {
    [Name in keyof Calls[Owner]]: Calls[Owner][Name] extends (...given: infer Given) => unknown ? Given : unknown;
  };
};

type ResultsOf<Calls> = {
  [Owner in keyof Calls]: {
    [Name in keyof Calls[Owner]]: Calls[Owner][Name] extends (...given: never[]) => infer Result
      ? Result
      : Calls[Owner][Name];
  };
};

/** Today's classes with only the members that the release's had. */
type SharedCalls = {
  [Owner in keyof ReleaseCalls]: Pick<TodayCalls[Owner], keyof ReleaseCalls[Owner] & keyof TodayCalls[Owner]>;
};

type ReleaseGives = ReleaseInputs & ReleaseOutputs & ResultsOf<ReleaseCalls>;
type TodayGives = TodayInputs & TodayOutputs & ResultsOf<TodayCalls>;

export type InputsAreTaken = Assignable<ReleaseInputs, TodayInputs>;
export type ArgumentsAreTaken = Assignable<ArgumentsOf<ReleaseCalls>, ArgumentsOf<SharedCalls>>;
export type FieldsKeepTheirTypes = Assignable<TodayGives, Widened<ReleaseGives>>;
export type OptionalFieldsRemain = Assignable<Complete<TodayGives>, Complete<ReleaseGives>>;

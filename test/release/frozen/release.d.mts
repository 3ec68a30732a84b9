import type * as z from 'zod';
export declare const eventKinds: readonly [
	"cpu",
	"disk",
	"drum",
	"service",
	"delay",
	"terminal"
];
export type EventKind = (typeof eventKinds)[number];
/** One job's stay at one station. Times are in seconds. */
export interface TraceEvent {
	system: string;
	job: string;
	station: string;
	kind: EventKind;
	class?: string | undefined;
	/** Which of the station's servers did the work, such as a CPU's number. */
	server?: string | undefined;
	arrive: number;
	start?: number | undefined;
	end: number;
	/** On an interaction from a sampled trace: the share of interactions that were kept, or 0 if that is unknown. */
	sampling?: number | undefined;
}
declare const TIME_FIELDS: readonly [
	"arrive",
	"start",
	"end"
];
type TimeField = (typeof TIME_FIELDS)[number];
/** An event as users write it, with any numbers in seconds. Other fields are ignored, and `system` may be absent. */
export declare const eventSchema: z.ZodObject<{
	system: z.ZodOptional<z.ZodType<string | undefined, unknown, z.core.$ZodTypeInternals<string | undefined, unknown>>>;
	job: z.ZodType<string, unknown, z.core.$ZodTypeInternals<string, unknown>>;
	station: z.ZodType<string, unknown, z.core.$ZodTypeInternals<string, unknown>>;
	kind: z.ZodType<"terminal" | "cpu" | "disk" | "drum" | "service" | "delay", unknown, z.core.$ZodTypeInternals<"terminal" | "cpu" | "disk" | "drum" | "service" | "delay", unknown>>;
	class: z.ZodOptional<z.ZodType<string | undefined, unknown, z.core.$ZodTypeInternals<string | undefined, unknown>>>;
	server: z.ZodOptional<z.ZodType<string | undefined, unknown, z.core.$ZodTypeInternals<string | undefined, unknown>>>;
	arrive: z.ZodType<number, unknown, z.core.$ZodTypeInternals<number, unknown>>;
	start: z.ZodOptional<z.ZodType<number | undefined, unknown, z.core.$ZodTypeInternals<number | undefined, unknown>>>;
	end: z.ZodType<number, unknown, z.core.$ZodTypeInternals<number, unknown>>;
	sampling: z.ZodOptional<z.ZodType<number | undefined, unknown, z.core.$ZodTypeInternals<number | undefined, unknown>>>;
}, z.core.$strip>;
declare class TimeOrigin {
	/** Whole seconds since the epoch; 0 for times that are small, or were doubles already. */
	seconds: number | undefined;
	private readonly step;
	/** The origin is a multiple of `windowLength`, so that windows are aligned as they would be without it. */
	constructor(windowLength?: number);
	settle(time: number): number;
}
declare const PLACES: {
	readonly s: 0;
	readonly ms: 3;
	readonly us: 6;
	readonly ns: 9;
};
type TimeUnit = keyof typeof PLACES;
interface TimeOptions {
	/** Of numbers. Without it they are seconds, unless their size shows an epoch time in a finer unit. */
	timeUnit?: TimeUnit | undefined;
	/** Of dates such as 01/02/2025. */
	dateOrder?: "dmy" | "mdy" | undefined;
	origin?: TimeOrigin | undefined;
}
interface EventTimeOptions extends TimeOptions {
	/** From the names of columns or keys. Each overrides `timeUnit`. */
	units?: Partial<Record<TimeField, TimeUnit>> | undefined;
}
/** An event, or the reason a record is not one. Bad records are expected in a stream, so nothing is thrown. */
export type ParsedEvent = TraceEvent | {
	problem: string;
};
/** Checks one record. `system` is given to an event that names none. */
export declare function parseEvent(record: unknown, system?: string, options?: EventTimeOptions): ParsedEvent;
/** A fault in what the user gave us. Its message names the place and the cause, and is shown with no stack trace. */
export declare class InputError extends Error {
	name: string;
}
declare const stationKinds: readonly [
	"cpu",
	"disk",
	"drum",
	"service",
	"delay"
];
declare const stationSchema: z.ZodObject<{
	/** Entry n-1 is the mean time between completions with n jobs present; the last holds beyond the list. */
	serviceTimes: z.ZodOptional<z.ZodArray<z.ZodNumber>>;
	/** Moore's drum, whose rate grows in step with its queue until every sector has a request. */
	drum: z.ZodOptional<z.ZodObject<{
		sectors: z.ZodInt;
		sectorTime: z.ZodNumber;
	}, z.core.$strict>>;
	servers: z.ZodOptional<z.ZodUnion<readonly [
		z.ZodInt,
		z.ZodLiteral<"infinite">
	]>>;
	variability: z.ZodOptional<z.ZodNumber>;
	discipline: z.ZodOptional<z.ZodEnum<{
		fcfs: "fcfs";
		"processor-sharing": "processor-sharing";
	}>>;
	visits: z.ZodOptional<z.ZodNumber>;
	serviceTime: z.ZodOptional<z.ZodNumber>;
	name: z.ZodString;
	/** Labels simulated events. A `delay` has infinite servers. */
	kind: z.ZodOptional<z.ZodEnum<{
		cpu: "cpu";
		disk: "disk";
		drum: "drum";
		service: "service";
		delay: "delay";
	}>>;
}, z.core.$strict>;
declare const networkSchema: z.ZodObject<{
	arrivalVariability: z.ZodOptional<z.ZodNumber>;
	stations: z.ZodArray<z.ZodObject<{
		/** Entry n-1 is the mean time between completions with n jobs present; the last holds beyond the list. */
		serviceTimes: z.ZodOptional<z.ZodArray<z.ZodNumber>>;
		/** Moore's drum, whose rate grows in step with its queue until every sector has a request. */
		drum: z.ZodOptional<z.ZodObject<{
			sectors: z.ZodInt;
			sectorTime: z.ZodNumber;
		}, z.core.$strict>>;
		servers: z.ZodOptional<z.ZodUnion<readonly [
			z.ZodInt,
			z.ZodLiteral<"infinite">
		]>>;
		variability: z.ZodOptional<z.ZodNumber>;
		discipline: z.ZodOptional<z.ZodEnum<{
			fcfs: "fcfs";
			"processor-sharing": "processor-sharing";
		}>>;
		visits: z.ZodOptional<z.ZodNumber>;
		serviceTime: z.ZodOptional<z.ZodNumber>;
		name: z.ZodString;
		/** Labels simulated events. A `delay` has infinite servers. */
		kind: z.ZodOptional<z.ZodEnum<{
			cpu: "cpu";
			disk: "disk";
			drum: "drum";
			service: "service";
			delay: "delay";
		}>>;
	}, z.core.$strict>>;
	transitions: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodRecord<z.ZodString, z.ZodNumber>>>;
	classes: z.ZodOptional<z.ZodArray<z.ZodObject<{
		stations: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodObject<{
			visits: z.ZodOptional<z.ZodNumber>;
			serviceTime: z.ZodOptional<z.ZodNumber>;
		}, z.core.$strict>>>;
		transitions: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodRecord<z.ZodString, z.ZodNumber>>>;
		users: z.ZodOptional<z.ZodNumber>;
		thinkTime: z.ZodOptional<z.ZodNumber>;
		arrivalRate: z.ZodOptional<z.ZodNumber>;
		name: z.ZodString;
	}, z.core.$strict>>>;
	caps: z.ZodOptional<z.ZodArray<z.ZodObject<{
		name: z.ZodString;
		/** The most jobs admitted to these stations at once. */
		limit: z.ZodInt;
		stations: z.ZodArray<z.ZodString>;
	}, z.core.$strict>>>;
	method: z.ZodOptional<z.ZodEnum<{
		auto: "auto";
		convolution: "convolution";
		linearizer: "linearizer";
		"allen-cunneen": "allen-cunneen";
		stages: "stages";
	}>>;
	/** Jobs that never think, beside the users. */
	batchJobs: z.ZodOptional<z.ZodNumber>;
	/** Particular requests, each as its visits to each station. */
	demandVectors: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodRecord<z.ZodString, z.ZodNumber>>>;
	envelope: z.ZodOptional<z.ZodObject<{
		low: z.ZodObject<{
			stations: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodObject<{
				visits: z.ZodOptional<z.ZodNumber>;
				serviceTime: z.ZodOptional<z.ZodNumber>;
			}, z.core.$strict>>>;
			transitions: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodRecord<z.ZodString, z.ZodNumber>>>;
			users: z.ZodOptional<z.ZodNumber>;
			thinkTime: z.ZodOptional<z.ZodNumber>;
			arrivalRate: z.ZodOptional<z.ZodNumber>;
		}, z.core.$strict>;
		high: z.ZodObject<{
			stations: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodObject<{
				visits: z.ZodOptional<z.ZodNumber>;
				serviceTime: z.ZodOptional<z.ZodNumber>;
			}, z.core.$strict>>>;
			transitions: z.ZodOptional<z.ZodRecord<z.ZodString, z.ZodRecord<z.ZodString, z.ZodNumber>>>;
			users: z.ZodOptional<z.ZodNumber>;
			thinkTime: z.ZodOptional<z.ZodNumber>;
			arrivalRate: z.ZodOptional<z.ZodNumber>;
		}, z.core.$strict>;
	}, z.core.$strict>>;
	users: z.ZodOptional<z.ZodNumber>;
	thinkTime: z.ZodOptional<z.ZodNumber>;
	arrivalRate: z.ZodOptional<z.ZodNumber>;
	type: z.ZodOptional<z.ZodLiteral<"network">>;
	description: z.ZodOptional<z.ZodString>;
}, z.core.$strict>;
/** A queueing network, which is what a model is unless its `type` says otherwise. */
export type Model = z.infer<typeof networkSchema>;
export type Station = z.infer<typeof stationSchema>;
type StationKind = (typeof stationKinds)[number];
export type Servers = number | "infinite";
type Transitions = Record<string, Record<string, number>>;
type Workload = {
	/** Every station of the model, in order. One with no `visits` has a row in `transitions`. */
	stations: Station[];
	transitions?: Transitions | undefined;
} & ({
	users: number;
	thinkTime: number;
	arrivalRate?: undefined;
} | {
	arrivalRate: number;
	users?: undefined;
});
interface Network {
	/** Every station has `servers`, and a `drum` has become its `serviceTimes`. */
	model: Model;
	/** One for each class, or just one. */
	workloads: [
		Workload,
		...Workload[]
	];
}
type Path = readonly (string | number)[];
/** A model that cannot be used. `path` leads to the field at fault, so a reader of files can name its line. */
export declare class ModelError extends Error {
	readonly path: Path;
	readonly problem: string;
	name: string;
	constructor(path: Path, problem: string);
}
declare const specialSchemas: {
	queue: z.ZodObject<{
		arrivalVariability: z.ZodOptional<z.ZodNumber>;
		servers: z.ZodOptional<z.ZodInt>;
		arrivalRate: z.ZodNumber;
		serviceTime: z.ZodNumber;
		variability: z.ZodOptional<z.ZodNumber>;
		type: z.ZodLiteral<"queue">;
		description: z.ZodOptional<z.ZodString>;
	}, z.core.$strict>;
	scheduling: z.ZodObject<{
		jobLengths: z.ZodArray<z.ZodNumber>;
		arrivalRate: z.ZodNumber;
		serviceTime: z.ZodNumber;
		variability: z.ZodOptional<z.ZodNumber>;
		type: z.ZodLiteral<"scheduling">;
		description: z.ZodOptional<z.ZodString>;
	}, z.core.$strict>;
	polling: z.ZodObject<{
		/** From one terminal to the next. It is constant unless `switchVariability` says otherwise. */
		switchTime: z.ZodNumber;
		switchVariability: z.ZodOptional<z.ZodNumber>;
		arrivalRate: z.ZodNumber;
		serviceTime: z.ZodNumber;
		variability: z.ZodOptional<z.ZodNumber>;
		type: z.ZodLiteral<"polling">;
		description: z.ZodOptional<z.ZodString>;
		terminals: z.ZodInt;
	}, z.core.$strict>;
	fluid: z.ZodObject<{
		type: z.ZodLiteral<"fluid">;
		description: z.ZodOptional<z.ZodString>;
		serviceTime: z.ZodNumber;
		servers: z.ZodOptional<z.ZodInt>;
		/** Jobs already waiting at time 0. */
		backlog: z.ZodOptional<z.ZodNumber>;
		periods: z.ZodArray<z.ZodObject<{
			duration: z.ZodNumber;
			arrivalRate: z.ZodNumber;
		}, z.core.$strict>>;
	}, z.core.$strict>;
	"central-server": z.ZodObject<{
		type: z.ZodLiteral<"central-server">;
		description: z.ZodOptional<z.ZodString>;
		/** The degree of multiprogramming. */
		jobs: z.ZodInt;
		cpu: z.ZodObject<{
			serviceTime: z.ZodNumber;
		}, z.core.$strict>;
		/** A job that goes to no device after its turn on the CPU is complete. */
		devices: z.ZodArray<z.ZodObject<{
			name: z.ZodString;
			serviceTime: z.ZodNumber;
			probability: z.ZodNumber;
		}, z.core.$strict>>;
		users: z.ZodNumber;
		thinkTime: z.ZodNumber;
	}, z.core.$strict>;
	swapping: z.ZodObject<{
		type: z.ZodLiteral<"swapping">;
		description: z.ZodOptional<z.ZodString>;
		users: z.ZodNumber;
		thinkTime: z.ZodNumber;
		/** In any one unit. */
		memory: z.ZodNumber;
		jobSize: z.ZodNumber;
		/** `serviceTime` includes `overhead`, and `timePerInteraction` does not. */
		cpu: z.ZodObject<{
			overhead: z.ZodOptional<z.ZodNumber>;
			timePerInteraction: z.ZodNumber;
			count: z.ZodOptional<z.ZodInt>;
			serviceTime: z.ZodNumber;
		}, z.core.$strict>;
		disk: z.ZodObject<{
			visits: z.ZodNumber;
			count: z.ZodOptional<z.ZodInt>;
			serviceTime: z.ZodNumber;
		}, z.core.$strict>;
		drum: z.ZodObject<{
			count: z.ZodOptional<z.ZodInt>;
			serviceTime: z.ZodNumber;
		}, z.core.$strict>;
	}, z.core.$strict>;
	paging: z.ZodObject<{
		type: z.ZodLiteral<"paging">;
		description: z.ZodOptional<z.ZodString>;
		jobs: z.ZodInt;
		/** Under `floating`, a job gives up its memory while it waits for the file disk. */
		multiprogramming: z.ZodOptional<z.ZodEnum<{
			fixed: "fixed";
			floating: "floating";
		}>>;
		/** In pages. */
		memory: z.ZodNumber;
		/** With m pages, a job computes for scale * m ** exponent seconds between faults. */
		lifetime: z.ZodObject<{
			scale: z.ZodNumber;
			exponent: z.ZodNumber;
		}, z.core.$strict>;
		pageTime: z.ZodNumber;
		/** A fault that must first save a page; twice `pageTime` by default. */
		writeBackTime: z.ZodOptional<z.ZodNumber>;
		/** Entry n-1 is the chance of that with n jobs in memory; the last holds beyond the list. */
		writeBackProbabilities: z.ZodOptional<z.ZodArray<z.ZodNumber>>;
		/** `computeTime` is the CPU time between a job's requests. */
		fileDisk: z.ZodOptional<z.ZodObject<{
			serviceTime: z.ZodNumber;
			computeTime: z.ZodNumber;
		}, z.core.$strict>>;
		/** A whole job's CPU time, which turns utilisation into throughput. */
		computeTime: z.ZodOptional<z.ZodNumber>;
	}, z.core.$strict>;
};
type SpecialType = keyof typeof specialSchemas;
export type SpecialModel<Type extends SpecialType = SpecialType> = z.infer<(typeof specialSchemas)[Type]>;
export type AnyModel = Model | SpecialModel;
type ParsedModel = (Network | {
	model: SpecialModel;
	workloads?: undefined;
}) & {
	warnings: string[];
};
/** Checks a model as users write it, and throws a ModelError that names the field at fault. */
export declare function parseModel(given: unknown): ParsedModel;
interface Branch {
	probability: number;
	stages: number;
	stageTime: number;
}
/** No branches means a constant. */
export declare function fitStages(mean: number, variance: number): Branch[];
interface BaseSolution<Type extends string> {
	type: Type;
	/** The algorithm that ran. */
	method: string;
	/** Whether the mean values are exact for the model as given. Percentiles carry a label of their own. */
	exact: boolean;
	warnings: string[];
}
export interface Percentiles {
	p50: number;
	p90: number;
	p95: number;
	p99: number;
	exact: boolean;
	/** Where the order of visits matters: the model's own, or the convention that stands in for visits alone. */
	routing?: "transitions" | "geometric";
}
/** Each adds to the cost of a solution, and so is off unless asked for. They apply to networks and single queues. */
export interface SolveOptions {
	percentiles?: boolean | undefined;
	/** The chance of each queue length. */
	distributions?: boolean | undefined;
	/** The response at every whole number of users up to the model's. */
	curve?: boolean | undefined;
}
export interface Saturation {
	/** Kleinrock's N*, where the light-load and heavy-load asymptotes of response time cross. Null for an open load. */
	users: number | null;
	/** The station, or cap, that limits throughput. */
	bottleneck: string | null;
	/** Moore's K: the users found away from the bottleneck as load grows without limit. */
	mooreUsers: number | null;
	/** Interactions a second that the bottleneck can pass, and so the highest arrival rate. */
	throughput: number | null;
}
interface StationState {
	/** Per server. For a load-dependent station, the chance that it is not empty; for a delay, 0. */
	utilization: number;
	/** Includes the jobs in service. */
	queueLength: number;
	/** Only where variability is followed through the network. */
	arrivalVariability?: number;
}
interface StationSolution extends StationState {
	name: string;
	servers: Servers;
	visits: number;
	/** Waiting and service, over all the visits of one interaction. */
	residenceTime: number;
	/** These are null where there are no visits. A visit's time is its waiting time and its service. */
	visitTime: number | null;
	waitingTime: number | null;
	/** From leaving the station to coming back; only in a closed network of one class. */
	cycleTime: number | null;
	/** Its demand per server as a share of the bottleneck's: an element of Moore's balance vector. */
	balance: number;
	/** The exponential stages that its `variability` stands for. */
	stages?: Branch[];
	/** Entry n is the chance of n jobs. */
	distribution?: number[];
	/** The same as users grow without limit; null at the bottleneck, which takes them all. */
	limitingDistribution?: number[] | null;
}
interface CapSolution {
	name: string;
	limit: number;
	/** Mean jobs inside, and waiting to be let in. */
	admitted: number;
	waiting: number;
	/** Per interaction. */
	waitingTime: number;
	/** Of jobs inside and waiting together. */
	distribution?: number[];
}
interface Performance {
	responseTime: number;
	/** Interactions a second. */
	throughput: number;
}
interface Load {
	users: number | null;
	thinkTime: number | null;
	arrivalRate: number | null;
}
interface ClassSolution extends Load, Performance {
	name: string;
	stations: StationSolution[];
	percentiles?: Percentiles;
}
export interface Solution extends BaseSolution<"network">, Load, Performance {
	saturation: Saturation;
	stations: StationSolution[];
	classes?: ClassSolution[];
	caps?: CapSolution[];
	percentiles?: Percentiles;
	curve?: (Performance & {
		users: number;
	})[];
	demandVectors?: {
		name: string;
		responseTime: number;
	}[];
	envelope?: Record<"low" | "high", Performance & {
		saturation: Saturation;
	}>;
	/** With batch jobs, `users` counts each as `usersPerJob` terminal users. */
	batch?: {
		jobs: number;
		usersPerJob: number;
		terminalUsers: number;
	};
}
/**
 * The terminal users who, between them, keep one request competing for resources at all times, as a batch job does.
 * `outputTime` is the part of the response that competes for nothing.
 */
export declare function usersPerBatchJob(times: {
	responseTime: number;
	thinkTime: number;
	outputTime: number;
}): number;
interface CentralServerSolution extends BaseSolution<"central-server"> {
	/** Allen's, with memory always full; null where that is impossible. */
	responseTime: number | null;
	throughput: number;
	/** With memory as a cap, and so sometimes not full. */
	cappedResponseTime: number;
	/** Buzen's G(0) to G(jobs), with the CPU's weight as 1; null where too large for a number. */
	constants: (number | null)[];
	/** With memory full. */
	stations: StationSolution[];
}
declare function solveCentralServer({ jobs, cpu, devices, users, thinkTime, }: SpecialModel<"central-server">): CentralServerSolution;
interface PagingSolution extends BaseSolution<"paging"> {
	jobs: number;
	/** Of the CPU: from the full chain if it was solved, otherwise from the decomposition. */
	utilization: number;
	/** Jobs completed a second, and each one's time in the system; null without `computeTime`. */
	throughput: number | null;
	responseTime: number | null;
	/** `error` is the decomposition over the full chain, less 1. */
	decomposition: {
		utilization: number;
		error: number | null;
	};
	optimum: {
		/** The number of jobs with the highest utilisation. */
		jobs: number | null;
		utilization: number | null;
		/** The most jobs that keep within 1% of it. With ample memory the peak is a long plateau, and this is its edge. */
		thrashingJobs: number | null;
		/** The optimum for the CPU and paging device alone: by search, and by equation 20. */
		twoServerJobs: number | null;
		formulaJobs: number;
	};
	/** For each number of jobs up to the model's. */
	curve: {
		jobs: number;
		utilization: number;
		twoServerUtilization: number;
	}[];
}
type Paging = SpecialModel<"paging">;
declare function solvePaging(model: Paging): PagingSolution;
interface FixedPoint extends Performance {
	/** Mean users thinking. */
	thinking: number;
	swapInProbability: number;
	/** Swaps in the middle of an interaction, per interaction. */
	extraSwaps: number;
	iterations: number;
	converged: boolean;
}
interface SwappingSolution extends BaseSolution<"swapping">, FixedPoint {
	jobsInMemory: number;
	/** With one swap an interaction, whatever the memory. */
	classical: Performance;
	fixedPoints: FixedPoint[];
	stations: StationSolution[];
}
type Swapping = SpecialModel<"swapping">;
declare function solveSwapping(model: Swapping): SwappingSolution;
interface FluidSolution extends BaseSolution<"fluid"> {
	peakBacklog: number;
	peakTime: number;
	/** Of a job that arrives at the peak. */
	longestWaitingTime: number;
	/** When the backlog is gone for good; null if some remains at the end of the last period. */
	clearTime: number | null;
	/** In job-seconds, up to the end of the last period. */
	totalWaiting: number;
	periods: {
		endTime: number;
		utilization: number;
		backlog: number;
	}[];
}
declare function solveFluid({ serviceTime, servers, backlog, periods }: SpecialModel<"fluid">): FluidSolution;
interface PollingSolution extends BaseSolution<"polling"> {
	responseTime: number;
	throughput: number;
	utilization: number;
	waitingTime: number;
	/** One round of all the terminals. */
	cycleTime: number;
	/** At each terminal, including any in service. */
	queueLength: number;
}
declare function solvePolling(model: SpecialModel<"polling">): PollingSolution;
interface SchedulingSolution extends BaseSolution<"scheduling"> {
	utilization: number;
	responseTimes: {
		jobLength: number;
		firstComeFirstServed: number;
		roundRobin: number;
		foregroundBackground: number;
	}[];
}
declare function solveScheduling({ arrivalRate, serviceTime, variability, jobLengths, }: SpecialModel<"scheduling">): SchedulingSolution;
interface QueueSolution extends BaseSolution<"queue"> {
	responseTime: number;
	throughput: number;
	utilization: number;
	/** Includes the jobs in service. */
	queueLength: number;
	/** Erlang's C. */
	waitProbability: number;
	waitingTime: number;
	/** For one server: no arrivals and service with these variances can wait longer on average. */
	waitingTimeBound?: number;
	percentiles?: Percentiles;
	waitingPercentiles?: Percentiles;
	/** For one server: the exponential wait that any such queue approaches as it fills. */
	heavyTrafficPercentiles?: Percentiles;
	distribution?: number[];
}
declare function solveQueue(model: SpecialModel<"queue">, options: SolveOptions): QueueSolution;
declare const solvers: {
	queue: typeof solveQueue;
	scheduling: typeof solveScheduling;
	polling: typeof solvePolling;
	fluid: typeof solveFluid;
	"central-server": typeof solveCentralServer;
	swapping: typeof solveSwapping;
	paging: typeof solvePaging;
};
type SpecialSolution<Type extends SpecialType = SpecialType> = ReturnType<(typeof solvers)[Type]>;
export type AnySolution = Solution | SpecialSolution;
/** Solves a model of any type. Throws a ModelError if it is invalid, overloaded or too large. */
export declare function solve(model: Model, options?: SolveOptions): Solution;
export declare function solve<Special extends SpecialModel>(model: Special, options?: SolveOptions): SpecialSolution<Special["type"]>;
export declare function solve(model: AnyModel, options?: SolveOptions): AnySolution;
export interface SimulationOptions {
	/** The same seed gives the same events. Default 1. */
	seed?: number | undefined;
	/** Stop after this many simulated seconds. */
	duration?: number | undefined;
	/** Stop after this many interactions. With neither limit the events never end. */
	interactions?: number | undefined;
	system?: string | undefined;
	/** The load grows evenly to this multiple of the model's by the end of `duration`. */
	ramp?: number | undefined;
}
/** A network's events, in the order they end. It is empty at time 0, with every user thinking; users are rounded. */
export declare function simulate(input: AnyModel, options?: SimulationOptions): Generator<TraceEvent, void, undefined>;
declare const usageSchema: z.ZodTuple<[
	z.ZodString,
	z.ZodInt,
	z.ZodNumber,
	z.ZodNumber,
	z.ZodInt
], null>;
type Usage = z.infer<typeof usageSchema>;
declare const summarySchema: z.ZodObject<{
	version: z.ZodLiteral<2 | 1>;
	system: z.ZodString;
	start: z.ZodNumber;
	end: z.ZodNumber;
	duration: z.ZodNumber;
	sinceTraceStart: z.ZodNumber;
	untilTraceEnd: z.ZodNullable<z.ZodNumber>;
	responses: z.ZodObject<{
		count: z.ZodInt;
		mean: z.ZodNumber;
		squaredDeviations: z.ZodNumber;
	}, z.core.$strip>;
	thinks: z.ZodObject<{
		count: z.ZodInt;
		mean: z.ZodNumber;
		squaredDeviations: z.ZodNumber;
	}, z.core.$strip>;
	waitingTime: z.ZodNumber;
	thinkingTime: z.ZodNumber;
	firstRequests: z.ZodInt;
	joins: z.ZodInt;
	overlaps: z.ZodInt;
	stations: z.ZodArray<z.ZodObject<{
		name: z.ZodString;
		kind: z.ZodEnum<{
			cpu: "cpu";
			disk: "disk";
			drum: "drum";
			service: "service";
			delay: "delay";
		}>;
		declaredServers: z.ZodOptional<z.ZodUnion<readonly [
			z.ZodInt,
			z.ZodLiteral<"infinite">
		]>>;
		stays: z.ZodObject<{
			count: z.ZodInt;
			mean: z.ZodNumber;
			squaredDeviations: z.ZodNumber;
		}, z.core.$strip>;
		services: z.ZodObject<{
			count: z.ZodInt;
			mean: z.ZodNumber;
			squaredDeviations: z.ZodNumber;
		}, z.core.$strip>;
		loneStays: z.ZodObject<{
			count: z.ZodInt;
			mean: z.ZodNumber;
			squaredDeviations: z.ZodNumber;
		}, z.core.$strip>;
		presentTime: z.ZodNumber;
		busyTime: z.ZodNumber;
		byQueueLength: z.ZodArray<z.ZodTuple<[
			z.ZodInt,
			z.ZodNumber,
			z.ZodInt
		], null>>;
		byBusyServers: z.ZodArray<z.ZodTuple<[
			z.ZodInt,
			z.ZodNumber
		], null>>;
		byServer: z.ZodArray<z.ZodTuple<[
			z.ZodString,
			z.ZodNumber
		], null>>;
	}, z.core.$strip>>;
	transitions: z.ZodArray<z.ZodTuple<[
		z.ZodString,
		z.ZodString,
		z.ZodInt
	], null>>;
	skipped: z.ZodObject<{
		malformed: z.ZodInt;
		late: z.ZodInt;
		clipped: z.ZodInt;
		wild: z.ZodInt;
		duplicate: z.ZodInt;
		excess: z.ZodOptional<z.ZodInt>;
	}, z.core.$strip>;
	detail: z.ZodOptional<z.ZodObject<{
		classes: z.ZodArray<z.ZodObject<{
			name: z.ZodString;
			manner: z.ZodEnum<{
				interactive: "interactive";
				batch: "batch";
				silent: "silent";
			}>;
			responses: z.ZodObject<{
				count: z.ZodInt;
				mean: z.ZodNumber;
				squaredDeviations: z.ZodNumber;
			}, z.core.$strip>;
			thinks: z.ZodObject<{
				count: z.ZodInt;
				mean: z.ZodNumber;
				squaredDeviations: z.ZodNumber;
			}, z.core.$strip>;
			oneOffs: z.ZodInt;
			switches: z.ZodInt;
			usage: z.ZodArray<z.ZodTuple<[
				z.ZodString,
				z.ZodInt,
				z.ZodNumber,
				z.ZodNumber,
				z.ZodInt
			], null>>;
		}, z.core.$strip>>;
		users: z.ZodArray<z.ZodObject<{
			job: z.ZodString;
			interactions: z.ZodInt;
			usage: z.ZodArray<z.ZodTuple<[
				z.ZodString,
				z.ZodInt,
				z.ZodNumber,
				z.ZodNumber,
				z.ZodInt
			], null>>;
		}, z.core.$strip>>;
		departures: z.ZodArray<z.ZodObject<{
			name: z.ZodString;
			byQueueLength: z.ZodArray<z.ZodTuple<[
				z.ZodInt,
				z.ZodInt
			], null>>;
			gaps: z.ZodObject<{
				count: z.ZodInt;
				mean: z.ZodNumber;
				squaredDeviations: z.ZodNumber;
			}, z.core.$strip>;
			gapsByQueueLength: z.ZodArray<z.ZodTuple<[
				z.ZodInt,
				z.ZodNumber,
				z.ZodInt
			], null>>;
			companions: z.ZodInt;
			overtakes: z.ZodInt;
		}, z.core.$strip>>;
		successions: z.ZodArray<z.ZodTuple<[
			z.ZodString,
			z.ZodInt,
			z.ZodInt
		], null>>;
		routes: z.ZodArray<z.ZodTuple<[
			z.ZodString,
			z.ZodString,
			z.ZodString,
			z.ZodInt
		], null>>;
		timing: z.ZodObject<{
			covered: z.ZodObject<{
				weight: z.ZodNumber;
				mean: z.ZodNumber;
				squaredDeviations: z.ZodNumber;
			}, z.core.$strip>;
			responses: z.ZodObject<{
				weight: z.ZodNumber;
				mean: z.ZodNumber;
				squaredDeviations: z.ZodNumber;
			}, z.core.$strip>;
			users: z.ZodObject<{
				weight: z.ZodNumber;
				mean: z.ZodNumber;
				squaredDeviations: z.ZodNumber;
			}, z.core.$strip>;
		}, z.core.$strip>;
		paging: z.ZodArray<z.ZodTuple<[
			z.ZodInt,
			z.ZodNumber,
			z.ZodInt
		], null>>;
		sampled: z.ZodObject<{
			count: z.ZodInt;
			standFor: z.ZodNumber;
		}, z.core.$strip>;
	}, z.core.$strip>>;
}, z.core.$strip>;
/** Counts and sums for one system over one window; never raw events. */
export type WindowSummary = z.infer<typeof summarySchema>;
/** Reads a stored summary, or says why it cannot. */
export declare function parseSummary(text: string): WindowSummary | {
	problem: string;
	fromLaterRelease?: boolean;
};
/** The summary of both windows together. They must be of one system and must not overlap. */
export declare function mergeSummaries(left: WindowSummary, right: WindowSummary): WindowSummary;
/** Times are in seconds. */
export interface WindowOptions {
	/** `all` makes one window of each system's whole trace. */
	length: number | "all";
	/** How far an event may trail the newest one of its system and still be counted. */
	lateness: number;
	/** A longer gap between a job's interactions ends its session, and is not think time. */
	idleTimeout: number;
	/** Server counts by station, which travel in the summaries and override what the trace suggests. */
	servers: ReadonlyMap<string, Servers>;
	/** A long window folds its settled events into sums whenever it has gathered this many more, to bound memory. */
	foldEvery: number;
	/** A summary lists this many of the heaviest users. */
	mostUsers: number;
	limits: Record<"systems" | "stations" | "jobs" | "events", number>;
	/** With this, an event past a limit is skipped and counted. Without it, that is an InputError. */
	onExcess?: ((problem: string) => void) | undefined;
}
type SavedTime = number | string;
type SavedEvent = [
	job: string,
	station: string,
	kind: EventKind,
	arrive: number,
	end: number,
	start: number | null,
	server: string | null,
	className: string | null,
	sampling?: number
];
declare const skippedSchema: z.ZodObject<{
	malformed: z.ZodInt;
	late: z.ZodInt;
	clipped: z.ZodInt;
	wild: z.ZodInt;
	duplicate: z.ZodInt;
	excess: z.ZodOptional<z.ZodInt>;
}, z.core.$strip>;
type Skipped = z.infer<typeof skippedSchema>;
interface SavedJumpGuard {
	clock: SavedTime;
	streak: number[];
	parked: SavedEvent[];
}
type EventId = number;
interface Journey {
	lastStation: string;
	stationBefore: string;
	/** When it left the last station. */
	leftAt: number | null;
	/** Of the interaction under way. It is replaced, never changed. */
	usage: Usage[];
	/** Of the latest interaction. */
	respondedAt: number | null;
	className: string | null;
}
interface Session {
	/** The end of its latest interaction seen, or the arrival of its first event until it has one. */
	accountedUntil: number;
	lastHeard: number;
	/** The end of its latest interaction already summarised. */
	respondedAt: number;
	/** Its events that have not ended in a span already summarised, in the order they end. */
	events: EventId[];
	/** Interactions that have not begun in one. */
	upcoming: TraceEvent[];
	interactions: number;
	/** Null until it has shown a gap. */
	hasThought: boolean | null;
	journey: Journey;
}
interface SavedSessions {
	sessions: (Pick<Session, "accountedUntil" | "lastHeard"> & Partial<Pick<Session, "interactions" | "hasThought" | "journey">> & {
		lastStation?: string;
		job: string;
		respondedAt: SavedTime;
		upcoming: SavedEvent[];
	})[];
	longestCycle: number;
	cycles: number;
	newcomers?: number;
}
interface SavedSystem {
	system: string;
	times: SavedTime[];
	held: SavedEvent[];
	heldAfterLastCut: number;
	folded: WindowSummary | undefined;
	skipped: Skipped;
	sessions: SavedSessions;
	guard: SavedJumpGuard;
}
/** Turns events into window summaries. Each system keeps its own event time, so none holds back or expires another. */
export declare class Windower {
	private readonly options;
	private readonly systems;
	private closed;
	private totals;
	constructor(options?: Partial<WindowOptions>);
	/** What the closed windows had to skip; after `finish`, everything that was skipped. */
	get skipped(): Skipped;
	/** Returns the windows that these events close. */
	add(events: Iterable<TraceEvent>): WindowSummary[];
	/** Counts an unreadable record against its system, or against every system when nothing says whose it was. */
	countMalformed(system?: string): void;
	/** The input has ended: returns the windows still open. */
	finish(): WindowSummary[];
	/** The windows that `finish` would give for one system. They stay open, so later events still count in full. */
	preview(system: string): WindowSummary[];
	forget(system: string): void;
	/** One system at a time, as plain data. Restored under the same options, each goes on exactly as it would have. */
	save(): Generator<SavedSystem>;
	restore(saved: SavedSystem): void;
	private windowsOf;
	private addToTotals;
	private takeClosed;
}
/** A warning, with the figure it casts doubt on. An `aside` leaves the means and the saturation point standing. */
export interface Note {
	about: "load" | "saturation" | "fit" | "data" | "aside";
	text: string;
}
interface DemandShape {
	/** The logarithm of the service time under an endless queue, over that of a job alone. */
	slope: number;
	/** The 90% range of the slope. */
	slopeRange: [
		number,
		number
	];
	/** Rows of [crowding up to which it holds, addition to the logarithm], where the slope alone plainly misses. */
	steps: [
		number,
		number
	][];
	/** The higher, the sooner the change is complete. */
	power: number;
}
interface DemandCurve extends DemandShape {
	/** Rows of [crowding, share of completions] at which the station's mean service time was measured. */
	anchor: [
		number,
		number
	][];
}
/**
 * A model with what is known of how it moves with load, and how sure that is. It is plain data. A model file is a fit
 * with nothing but `model`.
 */
export interface Fit {
	/** At the load observed, with each station's mean demand there. */
	model: Model;
	stations?: FittedStation[];
	/** The relative standard error of think time. */
	thinkError?: number;
	/** Classes that the same users switch between. `within` is their class in the model, if it has classes. */
	requests?: {
		within: string | undefined;
		classes: RequestClass[];
	} | undefined;
	/** Classes of the model that have no interactions, and count in no response time or number of users. */
	silent?: string[];
	memory?: FittedMemory | undefined;
	/** Observed response over the model's, where it missed its own load. It widens intervals, and corrects nothing. */
	misfit?: number | undefined;
}
interface FittedStation {
	name: string;
	/** Whether a long service there lets a short one by. */
	isShared: boolean;
	/** The relative standard error of its demand. */
	error: number;
	/** The variance of an interaction's visits, over their mean. */
	visitDispersion?: number | undefined;
	curve?: DemandCurve | undefined;
	/** Other numbers of servers that the trace allows, each with the factor it would put on service time. */
	alternatives: {
		servers: Servers;
		factor: number;
	}[];
}
interface RequestClass {
	name: string;
	/** Of the interactions. */
	share: number;
	/** In the order of the model's stations; `demand` is in seconds an interaction. */
	usage: {
		visits: number;
		demand: number;
	}[];
}
type FittedMemory = {
	type: "swapping";
	size: number;
	jobSize: number;
	jobSizeRange: [
		number,
		number
	];
} | {
	type: "paging";
	size: number;
	/** With m of the memory, a job computes for scale * m ** exponent seconds between faults. */
	lifetime: {
		scale: number;
		exponent: number;
	};
	exponentError: number;
	/** The share of memory at which the lifetime is best known, and the CPU time an interaction then needed. */
	typicalShare: number;
	computeTime: number;
};
interface MemoryOptions {
	memory?: number | undefined;
	jobSize?: number | undefined;
}
interface StationOutcome {
	name: string;
	servers: Servers;
	/** Per server; 0 at a delay. */
	utilization: number;
	/** Includes the jobs in service. Null, like residence time, when the queue grows without end. */
	queueLength: number | null;
	/** Per interaction. */
	residenceTime: number | null;
}
interface ClassOutcome {
	name: string;
	responseTime: number | null;
	throughput: number;
	percentiles?: Percentiles | undefined;
}
/** What a fit says at one load. Times are in seconds. */
export interface Outcome {
	users: number | null;
	thinkTime: number | null;
	arrivalRate: number | null;
	/** Null if arrivals come faster than they can be served. */
	responseTime: number | null;
	throughput: number;
	saturation: Saturation;
	stations: StationOutcome[];
	classes?: ClassOutcome[] | undefined;
	percentiles?: Percentiles | undefined;
	/** Chen's or Brandwajn's model at this load, as `solve` takes it. */
	memoryModel?: SpecialModel<"swapping" | "paging"> | undefined;
	method: string;
	warnings: string[];
}
/** A what-if. Whatever it leaves out stays as observed. */
export interface Scenario {
	/** Classes grow in proportion, except batch jobs, which are counted but keep their number. */
	users?: number | undefined;
	arrivalRate?: number | undefined;
	thinkTime?: number | undefined;
	servers?: ReadonlyMap<string, Servers> | undefined;
	/** 2 halves a station's service time. */
	speed?: ReadonlyMap<string, number> | undefined;
	/** Classes' shares. Those left out keep their proportions in what remains; shares that sum past 1 are scaled. */
	mix?: ReadonlyMap<string, number> | undefined;
	memory?: number | undefined;
}
/** An end is null if the data sets no limit there. */
export type Interval = [
	low: number,
	high: number | null
];
/** Each is null if its figure is, or if the fit carries no uncertainty. */
export interface Intervals {
	responseTime: Interval | null;
	throughput: Interval | null;
	saturationUsers: Interval | null;
	saturationThroughput: Interval | null;
}
export declare function intervalsOf(fit: Fit, scenario: Scenario, outcome: Outcome): Intervals;
interface Performance$1 {
	responseTime: number | null;
	throughput: number | null;
}
interface StationPerformance {
	/** Per server; 0 at a delay. */
	utilization: number | null;
	/** Includes the jobs in service. */
	queueLength: number | null;
	/** Per interaction. */
	residenceTime: number | null;
}
type ServersBasis = "declared" | "observed" | "inferred" | "atLeast";
interface StationResult {
	name: string;
	kind: StationKind;
	servers: Servers;
	serversBasis: ServersBasis;
	visits: number | null;
	serviceTime: number | null;
	/** The squared coefficient of variation of service time: 0 if constant, 1 if exponential. */
	serviceVariability: number | null;
	observed: StationPerformance;
	predicted: StationPerformance;
}
interface ClassResult {
	name: string;
	kind: "closed" | "open" | "batch";
	interactions: number;
	thinkTime: number | null;
	observed: Performance$1;
	predicted: Performance$1;
	/** Visits, and seconds of service, an interaction. */
	stations: {
		name: string;
		visits: number;
		demand: number;
	}[];
}
/** What was seen in one window, beside what its model says. Times are in seconds; a null has a warning. */
export interface WindowResult {
	system: string;
	start: number;
	end: number;
	/** The part of the window that the trace covers. */
	duration: number;
	interactions: number;
	users: number | null;
	thinkTime: number | null;
	/** Of requests that belong to no session. */
	arrivalRate: number | null;
	observed: Performance$1;
	predicted: Performance$1;
	/** `secondsUntil` needs earlier windows, and is filled in by libs/planning. */
	saturation: Saturation & {
		secondsUntil: number | null;
	};
	intervals: Intervals;
	stations: StationResult[];
	/** Empty unless there are several. */
	classes: ClassResult[];
	transitions: Transitions;
	memoryModel?: SpecialModel<"swapping" | "paging">;
	skipped: Skipped;
	warnings: string[];
}
interface ServerCount {
	servers: Servers;
	basis: ServersBasis;
	/** The fewest and the most that the trace allows. */
	range: [
		Servers,
		Servers
	];
}
interface StationTraits extends ServerCount {
	name: string;
	isShared: boolean;
	/** Only where service is in turn and plainly not exponential. */
	variability?: number | undefined;
	/** Absent at a delay. */
	shape?: DemandShape | undefined;
	/** Whether its demand is of the kind found to differ from run to run, beyond sampling error. */
	wanders?: boolean;
}
interface LoadEstimate {
	users: number | null;
	thinkTime: number | null;
	arrivalRate: number | null;
}
interface FitOptions extends MemoryOptions {
	/** What other loads have taught. A station that is not among them is learnt from this window. */
	traits?: readonly StationTraits[] | undefined;
}
export interface WindowAnalysis {
	result: WindowResult;
	/** Both are null when the window cannot be modelled; the result's warnings say why. */
	fit: Fit | null;
	model: Model | null;
	/** The result's warnings, each with what it is about. */
	notes: Note[];
}
/** Fits a model to one window, solves it, and sets the prediction beside what was observed. */
export declare function analyzeWindow(window: WindowSummary, options?: FitOptions): WindowAnalysis;
type Pool = [
	newer: WindowSummary,
	older?: WindowSummary
];
interface History {
	recent: Pool;
	loads: {
		level: number;
		pool: Pool;
	}[];
	traits: StationTraits[];
	/** Interactions since the traits were learnt. */
	unlearnt: number;
	/** Why earlier windows were dropped, if this history began with a change in the system. */
	change?: string | undefined;
}
interface SystemAnalysis {
	/** Null if there can be none; the notes say why. */
	fit: Fit | null;
	/** The recent windows of every trace as one; and those at the latest load, which are the same if it never changed. */
	overall: WindowAnalysis;
	current: WindowAnalysis;
	/** From the lightest. */
	loads: (LoadEstimate & {
		summary: WindowSummary;
	})[];
	traits: StationTraits[];
	/** The predicted response over the observed, less 1, at the heaviest load. */
	fitError: number | null;
	notes: Note[];
}
/** Solves a fit under a scenario. Overload is an answer; a ModelError is thrown for a scenario that makes no sense. */
export declare function evaluate(original: Fit, scenario?: Scenario, options?: SolveOptions): Outcome;
interface Period {
	interactions: number;
	thinkTime: number;
	/** Rows of [station, seconds an interaction, with the effect of the queue taken out]. */
	demands: [
		string,
		number
	][];
}
type Bound = Pick<Outcome, "responseTime" | "throughput" | "saturation">;
interface Envelope {
	periods: number;
	low: Bound;
	high: Bound;
}
type Measure = "users" | "arrivalRate";
declare const PERCENTILES: readonly [
	50,
	90,
	95,
	99
];
export interface Target {
	seconds: number;
	/** The mean, if absent. With classes of user, each class must meet a percentile. */
	percentile?: (typeof PERCENTILES)[number] | undefined;
}
export interface Capacity extends Target {
	measure: Measure;
	/** 0 if even a request alone is too slow; null if no load that can be solved is. */
	most: number | null;
	interval: Interval | null;
}
export declare function capacityOf(fit: Fit, scenario: Scenario, target: Target): Capacity;
interface UserLoad {
	job: string;
	interactions: number;
	/** By station, as measured. Delays have no capacity to share, and are left out. */
	load: Record<string, number>;
	/** What it would take if it never had to wait. */
	unhindered: Record<string, number>;
}
type LoadPoint = [
	time: number,
	level: number
];
interface Trend {
	/** The line passes through this point. */
	time: number;
	level: number;
	/** A second; 0 unless it is significant. */
	slope: number;
	/** The seconds of history behind it. */
	span: number;
}
export interface Upgrade {
	/** Null for memory. */
	station: string | null;
	/** `amount` is the new number of servers, or the factor on speed or memory. */
	change: "servers" | "speed" | "memory";
	amount: number;
	/** Users or arrivals a second afterwards: the most that meet the target, or else the saturation point. */
	capacity: number | null;
	/** Over the capacity before; null if either has no limit. */
	gain: number | null;
	/** At the load asked about. */
	responseTime: number | null;
	bottleneck: string | null;
}
/** One more server, twice the servers, and twice the speed at each station, best first. Those that buy nothing are left out. */
export declare function rankUpgrades(original: Fit, scenario?: Scenario, target?: Target): Upgrade[];
export interface TrackOptions extends MemoryOptions {
	target?: Target | undefined;
	/** In seconds: saturation further off than this is not foreseen. */
	horizon?: number | undefined;
}
interface Outlook {
	measure: Measure;
	/** The saturation point, and the most load that meets the target if there is one. */
	limit: number | null;
	mostForTarget: number | null;
	upgrades: Upgrade[];
	envelope: Envelope | null;
}
export interface Track {
	history: History;
	periods: Period[];
	points: LoadPoint[];
	measure: Measure;
	trend: Trend | undefined;
	steady: {
		fit: Fit;
		outlook: Outlook;
	} | undefined;
}
export interface PlannedResult extends WindowResult {
	/** `perSecond` is in users, or arrivals a second; null without a significant trend. */
	trend: {
		perSecond: number | null;
		horizon: number;
	};
	/** Made from earlier windows only, the load included. */
	forecast: (Performance$1 & {
		load: number;
	}) | null;
	outlook: Outlook | null;
	heaviestUsers: Pick<UserLoad, "job" | "load">[];
}
interface PlannedWindow extends WindowAnalysis {
	result: PlannedResult;
}
/** All that planning needs to know of a system. It is plain data, so a page can carry it. */
export interface Basis {
	/** At the present load. Null if there can be no model; the first note says why. */
	fit: Fit | null;
	notes: Note[];
	periods: Period[];
	/** The lightest and heaviest loads seen. */
	seen: [
		number,
		number
	] | null;
}
/** Each track is of one trace of the system. The present load is the latest of the last. */
export declare function basisOf(tracks: readonly Track[], options?: MemoryOptions): Basis & Pick<SystemAnalysis, "overall" | "current" | "traits" | "fitError">;
/** What `solve` takes. It keeps the demand curves, and loses the intervals. */
export declare function modelFileOf(fit: Fit): AnyModel;
export interface Plan extends Outcome {
	intervals: Intervals;
	capacity: Capacity | null;
	upgrades: Upgrade[];
	envelope: Envelope | null;
	/** The warnings, each with what it is about. */
	notes: Note[];
}
/** Answers a what-if. Throws a ModelError if the scenario makes no sense for the fit. */
export declare function plan(basis: Basis & {
	fit: Fit;
}, scenario?: Scenario, target?: Target): Plan;
interface Followed {
	system: string;
	settled?: {
		track: Track;
		end: number;
	} | undefined;
	/** The settled track with the provisional windows since. */
	draft?: {
		track: Track;
		end: number;
	} | undefined;
	fingerprints: number[];
}
export declare class Fleet {
	private readonly options;
	private readonly systems;
	constructor(options?: TrackOptions);
	/** Returns nothing for a window that has been settled already. */
	add(window: WindowSummary, isProvisional?: boolean): PlannedWindow | undefined;
	/** The latest, provisional windows included. */
	trackOf(system: string): Track | undefined;
	tracks(): Map<string, Track>;
	save(): Iterable<Followed>;
	restore(followed: Followed): void;
}

export {};

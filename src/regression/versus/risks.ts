/** The chance that any one of a comparison's metrics is ever said to have moved, when none has. */
export const ALARM_RISK = 0.05;
/** The chance that a metric's interval ever misses: half of it on each side. */
export const INTERVAL_RISK = 0.1;
/** The share of each risk that is kept for one last look, when the time is up. The looks before it have the rest. */
export const LAST_LOOK = 0.4;

import { DefaultJudge, type JudgeFactory } from './judge.js';

/** The rules of `--on-error repair`. */
export const repairJudge: JudgeFactory = (plan, context) => new DefaultJudge(plan, context);

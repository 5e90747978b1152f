import type { PromptObject } from 'prompts'
import { Fault } from '../../../shared/fault.ts'
import { color } from './output.ts'

/** Asks one question on the terminal. `flag` is how to give the answer without being asked. */
export async function ask<Answer>(question: Omit<PromptObject, 'name'>, flag: string): Promise<Answer> {
  // The prompt library does not know NO_COLOR.
  if (!color.enabled) process.env.FORCE_COLOR = '0'
  const { default: prompts } = await import('prompts')
  const { answer } = await prompts({ ...question, name: 'answer' })
  if (answer !== undefined) return answer
  throw new Fault('cancelled', `Cancelled; nothing was written. To skip the question, pass ${flag}.`)
}

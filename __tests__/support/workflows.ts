import { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser'
import { parseAction } from '@actions/workflow-parser/actions/action-parser'

const messages = context => context.errors.getErrors().map(({ message }) => message)

/** What GitHub's own parser finds wrong. */
export async function workflowErrors(content) {
  const { context, value } = parseWorkflow({ name: 'workflow.yml', content }, new NoOperationTraceWriter())
  if (value) await convertWorkflowTemplate(context, value)
  return messages(context)
}

export function actionErrors(content) {
  return messages(parseAction({ name: 'action.yml', content }, new NoOperationTraceWriter()).context)
}

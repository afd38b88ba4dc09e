<!-- The teacher's record of the class: who needs help, and with what. -->
<script lang="ts">
  import type { Separator } from '../../../shared/formats/csv'
  import { dayOf } from '../../../shared/teaching/lectures/record/entries'
  import { Button, Card, Checkbox, download, plural, Table } from '../kit'
  import { usePageTab } from '../page-tab.svelte'

  const WORST_SHOWN = 5

  const tab = usePageTab()
  const { lecture } = tab.cohort
  const isOn = $derived(tab.live(lecture.isRecording))
  const size = $derived(tab.live(lecture.recorded))
  /** Closed at first, since this screen may be on the wall. */
  let isOpen = $state(false)
  let separator = $state<Separator>((0.5).toLocaleString().includes(',') ? ';' : ',')

  function save(what: string, csv: string): void {
    download(`${tab.world.room}-${what}-${dayOf(tab.now())}.csv`, csv, 'text/csv')
  }

  function forget(): void {
    if (confirm('Delete the record from this browser?')) lecture.forgetRecord()
  }
</script>

<Card title="Who needs help" wide>
  <Checkbox label="Keep a record of each student" checked={isOn} set={lecture.keepRecord} />
  <p class="small muted">
    {isOn
      ? 'Students are told so. It stays in this browser.'
      : 'Votes and answers are anonymous. With a record, students are told, and it stays in this browser.'}
  </p>
  {#if size > 0}
    <details bind:open={isOpen}>
      <summary>The record of {plural(size, 'student')}</summary>
      {#if isOpen}
        {@const { students, questions } = tab.live(lecture.record)}
        {@const worst = questions.filter(({ wrong }) => wrong > 0).slice(0, WORST_SHOWN)}
        {#if worst.length > 0}
          <Table
            label="The questions that went worst"
            columns={['Went worst', 'Wrong #', 'Commonest wrong answer']}
          >
            {#each worst as { number, title, wrong, answered, commonestWrong } (number)}
              <tr>
                <th class="break">{title}</th>
                <td class="number nowrap">{wrong} of {answered}</td>
                <td class="break">{commonestWrong}</td>
              </tr>
            {/each}
          </Table>
        {/if}
        <Table
          label="Students, those with the fewest right first"
          columns={['Student', 'Answered #', 'Right #', 'Right by hand #', 'Exercises passed']}
          height="24rem"
        >
          {#each students.toSorted((a, b) => a.right - b.right) as student (student.person)}
            {@const { right, wrong } = student.decisions}
            <tr>
              <th><bdi>{tab.hidden.name(student.name)}</bdi></th>
              <td class="number">{student.answered} of {questions.length}</td>
              <td class="number">{student.right}</td>
              <td class="number">{right + wrong > 0 ? `${right} of ${right + wrong}` : ''}</td>
              <td>{student.passed.join(', ')}</td>
            </tr>
          {/each}
        </Table>
      {/if}
    </details>
    <div class="row">
      <Button run={() => save('record', lecture.exportRecord(separator))}>Save the record</Button>
      <Button run={() => save('questions', lecture.exportQuestions(separator))}>
        Save the questions
      </Button>
      <select aria-label="What the spreadsheet expects" bind:value={separator}>
        <option value=",">CSV with commas</option>
        <option value=";">CSV with semicolons</option>
      </select>
      <Button class="quiet danger" run={forget}>Delete it</Button>
    </div>
  {/if}
</Card>

import assert from 'node:assert/strict';
import type { Visitor } from './doubles.js';
import { eventually } from './engine.js';
import type { Stack } from './stack.js';
import { step } from './step.js';

export async function cluster(stack: Stack, visitor: Visitor) {
  const { engine } = stack;
  const [user, other] = [visitor(), visitor()];

  await step('the stack comes up, and a change is alerted', async () => {
    // As on a new host, `up` must build the image and not pull it. The other tag keeps its layers.
    await engine.docker('tag', 'pagebell:local', 'pagebell:layers');
    await engine.docker('rmi', 'pagebell:local');
    await stack.compose('up', '-d', '--scale', 'crawler=3');
    await user.ask('/start', 'Send me a link');
    await user.watch();
    await user.isAlerted();
  });

  await step('files go to the bot and come from it', async () => {
    // The broker rotates through consumers, and each crawler has many, so reaching all three takes
    // many checks.
    const crowd = Array.from({ length: 15 }, visitor);
    other.person.sendFile([other, ...crowd].map(({ link }) => link).join('\n'));
    await other.page.checked();
    other.page.content = '<p>A long notice</p>'.repeat(100);
    const { file } = await other.person.sees('change-w1.html');
    assert.match(String(file?.content), /A long notice/);
  });

  await step('all three crawlers work', async () => {
    const crawlers = await stack.containers('crawler');
    assert.equal(crawlers.length, 3);
    for (const { Id, Name } of crawlers) {
      const hasWorked = async () =>
        /"outcomes":\["(unchanged|read)"\].*check crawled/.test(await engine.docker('logs', Id));
      await eventually(hasWorked, `${Name} to check a page`);
    }
    await other.ask('/stop', 'Stopped');
  });

  await step('all are healthy, none has restarted, and no port is published', async () => {
    await stack.healthy(8);
    const restarted = (await stack.containers()).filter(({ RestartCount }) => RestartCount > 0);
    assert.equal(restarted.map(({ Name }) => Name).join(), '');
    assert.deepEqual(await stack.published(), []);
  });

  await step('one crawler carries on after scaling down', async () => {
    await stack.compose('up', '-d', '--scale', 'crawler=1');
    assert.equal((await stack.containers('crawler')).length, 1);
    await user.isAlerted();
  });

  await step('a killed bot comes back by itself', async () => {
    const [bot] = await stack.containers('bot');
    // `docker kill` counts as a manual stop, which would not trigger a restart.
    process.kill(bot.State.Pid, 'SIGKILL');
    const isBack = async () => (await stack.containers('bot'))[0]?.RestartCount === 1;
    await eventually(isBack, 'the bot to be restarted');
    await user.isAlerted();
  });

  await step('the watch outlasts a backup, a restore, down and up', async () => {
    await stack.compose('stop', 'bot', 'planner', 'comparator');
    const pagebell = ['run', '--rm', '-T', 'bot'];
    await stack.redirected('> pagebell.backup', ...pagebell, 'backup', '-');
    await stack.redirected('< pagebell.backup', ...pagebell, 'restore', '-', '--replace');
    await stack.compose('down');
    assert.deepEqual(await engine.list('ps', '-aq'), []);
    await stack.compose('up', '-d');
    await user.ask('/list', 'Notices');
    await user.isAlerted();
  });
}

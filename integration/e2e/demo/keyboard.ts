import { Locator } from '@playwright/test';

/** Presses Tab until the control has the focus, as someone without a mouse would. */
export async function tabTo(control: Locator, key: 'Tab' | 'Shift+Tab' = 'Tab') {
  await control.waitFor();
  for (let presses = 0; presses < 80; presses++) {
    if (await control.evaluate((element) => element === document.activeElement)) return;
    await control.page().keyboard.press(key);
  }
  throw new Error(`${key} never reaches ${control}`);
}

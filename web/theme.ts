export const setDark = (isDark: boolean): void =>
  void document.documentElement.classList.toggle('dark', isDark);

export function followSystemTheme(): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  setDark(dark.matches);
  dark.addEventListener('change', () => setDark(dark.matches));
}

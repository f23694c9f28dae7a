import { defineConfig } from 'vitest/config';

// These tests need tmux, zsh and fish, so `npm test` passes over them and .ci/checks/terminal.sh runs them.
export default defineConfig({ test: { include: ['test/terminal/*.check.js'], testTimeout: 300_000 } });

import typescript from "typescript-eslint";

export default [
  { ignores: ["generated", "eslint.config.js"] },
  ...typescript.configs.strictTypeChecked,
  { languageOptions: { parserOptions: { projectService: true } } },
];

import type { Module } from "../source/module.js";

/** What the names that the build step adds begin with. No name of the module's does. */
export const unusedPrefix = ({ text }: Module): string => {
  let prefix = "$routecase_";
  while (text.includes(prefix)) prefix += "_";
  return prefix;
};

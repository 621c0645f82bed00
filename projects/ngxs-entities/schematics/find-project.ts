import { SchematicsException } from '@angular-devkit/schematics';
import { ProjectDefinition, WorkspaceDefinition } from '@schematics/angular/utility';

/** The project of that name. Throws an error that lists the others if there is none. */
export function findProject(workspace: WorkspaceDefinition, name: string): ProjectDefinition {
  const project = workspace.projects.get(name);
  if (project) return project;
  const names = [...workspace.projects.keys()].join(', ') || 'none';
  throw new SchematicsException(`There is no project "${name}". This workspace has: ${names}.`);
}

export function isApplication(project: ProjectDefinition): boolean {
  return project.extensions['projectType'] === 'application';
}

export function sourceRootOf(project: ProjectDefinition): string {
  return project.sourceRoot ?? `${project.root}/src`;
}

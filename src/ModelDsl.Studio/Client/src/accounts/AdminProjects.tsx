import { Crown } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLoad } from "../api/hooks";
import { api, url } from "../api/http";
import type { User } from "../api/types";
import { FormDialog } from "../ui/Dialog";
import { ConfirmedCheckbox, DialogButton } from "../ui/DialogButton";
import { Badge, Loaded } from "../ui/Feedback";
import { Select } from "../ui/Fields";
import { Card } from "../ui/Layout";
import { attempt, toast } from "../ui/Toasts";

interface ProjectEntry {
  id: string;
  name: string;
  owner: string;
  isOwnerDisabled: boolean;
  allowsCSharp: boolean;
}

const addressOf = (project: ProjectEntry) => url`/api/admin/projects/${project.id}`;

export function AdminProjects({ users }: { users: User[] }) {
  const enabled = users.filter((user) => !user.isDisabled);
  const projects = useLoad(enabled.map((user) => user.id).join() || null, (signal) =>
    api.get<ProjectEntry[]>("/api/admin/projects", signal),
  );
  const allow = (project: ProjectEntry, allowsCSharp: boolean) =>
    attempt(
      () => api.patch(addressOf(project), { allowsCSharp }).finally(projects.reload),
      `${project.name} ${allowsCSharp ? "may now" : "may no longer"} run C#.`,
    );
  return (
    <Card
      title="Projects"
      flush
      lead="Taking C# back ends the runs that use it. The project of a disabled account can be handed over."
    >
      <Loaded resource={projects}>
        {(all) =>
          all.length === 0 ? (
            <p class="empty muted">There are no projects yet.</p>
          ) : (
            <table>
              <thead>
                <tr>
                  <th>Project</th>
                  <th>Owner</th>
                  <th>May run C#</th>
                </tr>
              </thead>
              <tbody>
                {all.map((project) => (
                  <tr key={project.id}>
                    <th scope="row">{project.name}</th>
                    <td>
                      <div class="row">
                        {project.owner}
                        {project.isOwnerDisabled && (
                          <>
                            <Badge tone="warning">disabled</Badge>
                            <DialogButton
                              small
                              icon={Crown}
                              label={`Hand over ${project.name}`}
                              dialog={(close) => (
                                <HandOver project={project} users={enabled} onDone={projects.reload} onClose={close} />
                              )}
                            >
                              Hand over
                            </DialogButton>
                          </>
                        )}
                      </div>
                    </td>
                    <td>
                      <ConfirmedCheckbox
                        label={`${project.name} may run C#`}
                        checked={project.allowsCSharp}
                        asksWhen
                        question={`Allow C# in ${project.name}?`}
                        action="Allow C#"
                        onChange={(allowed) => allow(project, allowed)}
                      >
                        C# runs with all the rights of the studio, and can read and change every project. Allow it only if you
                        would let {project.owner}, and anyone they make an implementer, sign in to this computer.
                      </ConfirmedCheckbox>
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
          )
        }
      </Loaded>
    </Card>
  );
}

interface HandOverProps {
  project: ProjectEntry;
  users: User[];
  onDone: () => void;
  onClose: () => void;
}

function HandOver({ project, users, onDone, onClose }: HandOverProps) {
  const [ownerId, setOwnerId] = useState("");
  const submit = async () => {
    const { owner } = await api.patch<ProjectEntry>(addressOf(project), { ownerId });
    toast(`${owner} now owns ${project.name}.`);
    onDone();
  };
  return (
    <FormDialog title={`Hand over ${project.name}`} action="Hand over" disabled={!ownerId} onClose={onClose} onSubmit={submit}>
      <Select
        label="New owner"
        hint={`They become a member. The private data of ${project.owner} stays private.`}
        value={ownerId}
        options={[{ value: "", label: "Choose an account" }, ...users.map((user) => ({ value: user.id, label: user.name }))]}
        onChange={setOwnerId}
      />
    </FormDialog>
  );
}

import { KeyRound, UserPlus } from "lucide-preact";
import { useState } from "preact/hooks";
import { type Resource, useApi } from "../api/hooks";
import { api, url } from "../api/http";
import type { User } from "../api/types";
import { useSession } from "../shell/session";
import { FormDialog } from "../ui/Dialog";
import { ConfirmedCheckbox, DialogButton } from "../ui/DialogButton";
import { Badge, Loaded } from "../ui/Feedback";
import { Checkbox, TextField } from "../ui/Fields";
import { Card, Page } from "../ui/Layout";
import { attempt, toast } from "../ui/Toasts";
import { useForm } from "../ui/useForm";
import { AdminProjects } from "./AdminProjects";
import { passwordRule } from "./NewPassword";

export function AdminPage() {
  const users = useApi<User[]>("/api/users");
  return (
    <Page title="Administration" lead="Who can sign in, and which projects may run C#.">
      <Accounts users={users} />
      <AdminProjects users={users.data ?? []} />
    </Page>
  );
}

function Accounts({ users }: { users: Resource<User[]> }) {
  const { user: me } = useSession();
  const change = (user: User, changes: Partial<User>) =>
    attempt(
      () => api.patch(url`/api/admin/users/${user.id}`, changes).finally(users.reload),
      `The account of ${user.name} is changed.`,
    );
  const add = (
    <DialogButton kind="primary" icon={UserPlus} dialog={(close) => <NewAccount onDone={users.reload} onClose={close} />}>
      New account
    </DialogButton>
  );
  return (
    <Card title="Accounts" flush actions={add}>
      <Loaded resource={users}>
        {(all) => (
          <table>
            <thead>
              <tr>
                <th>Name</th>
                <th>Administrator</th>
                <th>Can sign in</th>
                <th class="number">Password</th>
              </tr>
            </thead>
            <tbody>
              {all.map((user) => (
                <tr key={user.id}>
                  <th scope="row">
                    {user.name} {user.id === me.id && <Badge>you</Badge>}
                  </th>
                  <td>
                    <Checkbox
                      bare
                      label={`${user.name} is an administrator`}
                      checked={user.isAdministrator}
                      disabled={user.id === me.id}
                      onChange={(isAdministrator) => change(user, { isAdministrator })}
                    />
                  </td>
                  <td>
                    <ConfirmedCheckbox
                      label={`${user.name} can sign in`}
                      checked={!user.isDisabled}
                      disabled={user.id === me.id}
                      asksWhen={false}
                      question={`Disable the account of ${user.name}?`}
                      action="Disable"
                      onChange={(can) => change(user, { isDisabled: !can })}
                    >
                      This signs them out, stops their runs, and revokes their links for good. Their projects, data and results
                      stay.
                    </ConfirmedCheckbox>
                  </td>
                  <td class="number">
                    <DialogButton
                      kind="quiet"
                      small
                      icon={KeyRound}
                      label={`Set a new password for ${user.name}`}
                      dialog={(close) => <SetPassword user={user} onClose={close} />}
                    />
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </Loaded>
    </Card>
  );
}

function NewAccount({ onDone, onClose }: { onDone: () => void; onClose: () => void }) {
  const { values, field, flag } = useForm({ name: "", password: "", isAdministrator: false });
  return (
    <FormDialog
      title="New account"
      action="Create the account"
      onClose={onClose}
      onSubmit={() => api.post("/api/admin/users", values).then(onDone)}
    >
      <TextField label="Name" required {...field("name")} />
      <TextField
        label="First password"
        hint={`${passwordRule} Pass it on; they can change it under their account.`}
        required
        {...field("password")}
      />
      <Checkbox label="Administrator" hint="Manages accounts, and allows C#." {...flag("isAdministrator")} />
    </FormDialog>
  );
}

function SetPassword({ user, onClose }: { user: User; onClose: () => void }) {
  const [password, setPassword] = useState("");
  const submit = async () => {
    await api.patch(url`/api/admin/users/${user.id}`, { password });
    toast(`${user.name} has a new password.`);
  };
  return (
    <FormDialog title={`New password for ${user.name}`} action="Set the password" onClose={onClose} onSubmit={submit}>
      <TextField
        label="Password"
        hint={`${passwordRule} This also unlocks the account, and ends its other sessions.`}
        required
        value={password}
        onChange={setPassword}
      />
    </FormDialog>
  );
}

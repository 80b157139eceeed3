import { Crown, LogOut, UserMinus, UserPlus } from "lucide-preact";
import { useLocation } from "preact-iso/router";
import { useApi } from "../api/hooks";
import { api, url } from "../api/http";
import type { Member, Project, Role, User } from "../api/types";
import { useSession } from "../shell/session";
import { FormDialog } from "../ui/Dialog";
import { ConfirmButton, DialogButton } from "../ui/DialogButton";
import { Badge, Loaded, Notice } from "../ui/Feedback";
import { Select } from "../ui/Fields";
import { Card } from "../ui/Layout";
import { attempt } from "../ui/Toasts";
import { useForm } from "../ui/useForm";
import { roleOptions, roles } from "./roles";
import { useWorkspace } from "./workspace";

export function Members() {
  const { base, can } = useWorkspace();
  const members = useApi<Member[]>(`${base}/members`);
  const add = can("manage") && (
    <DialogButton
      icon={UserPlus}
      dialog={(close) => <AddMember members={members.data ?? []} onDone={members.reload} onClose={close} />}
    >
      Add a member
    </DialogButton>
  );
  return (
    <Card title="Members" flush actions={add}>
      <Loaded resource={members}>
        {(all) => (
          <table class="members">
            <thead>
              <tr>
                <th>Name</th>
                <th>Role</th>
                <th colSpan={2}>Rights</th>
              </tr>
            </thead>
            <tbody>
              {all.map((member) => (
                <MemberRow key={member.userId} member={member} onDone={members.reload} />
              ))}
            </tbody>
          </table>
        )}
      </Loaded>
    </Card>
  );
}

function MemberRow({ member, onDone }: { member: Member; onDone: () => void }) {
  const { base, can, onChanged } = useWorkspace();
  const { route } = useLocation();
  const { name, role, isOwner, userId } = member;
  const isMe = useSession().user.id === userId;
  const address = base + url`/members/${userId}`;
  const isManaged = can("manage") && !isOwner;
  const assign = (role: Role) => attempt(() => api.put(address, { role }).finally(onDone), `${name} has a new role.`);
  const handOver = () => api.patch<Project>(base, { ownerId: userId }).then(onChanged).then(onDone);
  return (
    <tr>
      <th scope="row">
        {name} {isMe && <Badge>you</Badge>}
      </th>
      <td>
        {isManaged ? (
          <Select bare label={`Role of ${name}`} value={role} options={roleOptions} onChange={assign} />
        ) : isOwner ? (
          "Owner"
        ) : (
          roles[role].label
        )}
      </td>
      <td class="muted">{isOwner ? "Has the rights of every role, and manages the project." : roles[role].may}</td>
      <td class="number">
        {isManaged && (
          <>
            <ConfirmButton
              kind="quiet"
              small
              icon={Crown}
              label={`Make ${name} the owner`}
              action="Hand over"
              onConfirm={handOver}
            >
              You stay a member, but only {name} can then manage or delete the project.
            </ConfirmButton>
            <ConfirmButton
              kind="quiet"
              small
              icon={UserMinus}
              label={`Remove ${name}`}
              action="Remove"
              onConfirm={() => api.delete(address).then(onDone)}
            >
              They can no longer open the project, and their links are revoked. What they saved stays.
            </ConfirmButton>
          </>
        )}
        {isMe && !isOwner && (
          <ConfirmButton
            kind="quiet"
            small
            icon={LogOut}
            label="Leave the project"
            action="Leave"
            onConfirm={() => api.delete(address).then(() => route("/"))}
          >
            Your links are revoked, and only its owner can add you again.
          </ConfirmButton>
        )}
      </td>
    </tr>
  );
}

function AddMember({ members, onDone, onClose }: { members: Member[]; onDone: () => void; onClose: () => void }) {
  const { base } = useWorkspace();
  const users = useApi<User[]>("/api/users");
  const others = users.data?.filter((user) => !user.isDisabled && !members.some((member) => member.userId === user.id)) ?? [];
  const { values, field } = useForm({ userId: "", role: "modeller" as Role });
  const userId = values.userId || others[0]?.id;
  const submit = () => api.put(base + url`/members/${userId ?? ""}`, { role: values.role }).then(onDone);
  return (
    <FormDialog title="Add a member" action="Add" disabled={!userId} onClose={onClose} onSubmit={submit}>
      <Select
        label="Account"
        options={others.map((user) => ({ value: user.id, label: user.name }))}
        {...field("userId")}
        value={userId ?? ""}
        error={users.error}
      />
      <Select label="Role" options={roleOptions} hint={roles[values.role].may} {...field("role")} />
      <Notice>
        {users.data && !userId && "Everyone with an account is a member already. An administrator can create more accounts."}
      </Notice>
    </FormDialog>
  );
}

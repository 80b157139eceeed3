import { useState } from "preact/hooks";
import { api, url } from "../api/http";
import type { DataSet } from "../api/types";
import { useWorkspace } from "../projects/workspace";
import { useSession } from "../shell/session";
import { FormDialog } from "../ui/Dialog";
import { Notice } from "../ui/Feedback";
import { Checkbox, Select, TextField } from "../ui/Fields";
import { checkSize, FileDrop } from "../ui/FileDrop";
import { count } from "../ui/format";
import { toast } from "../ui/Toasts";
import { useForm } from "../ui/useForm";

type Details = Record<"owner" | "source" | "date" | "description", string> & { isPrivate: boolean };

interface DetailProps {
  form: ReturnType<typeof useForm<Details>>;
  staysPrivate?: boolean;
}

function DetailFields({ form: { field, flag }, staysPrivate }: DetailProps) {
  return (
    <>
      <div class="grid" style={{ "--cell": "180px" }}>
        <TextField label="Owner" hint="Whose data it is." {...field("owner")} />
        <TextField label="Date" type="date" hint="When it was made or fetched." {...field("date")} />
      </div>
      <TextField label="Source" placeholder="A survey, a publication, an address" {...field("source")} />
      <TextField label="Description" {...field("description")} />
      <Checkbox
        label="Private"
        hint="Only who uploaded it can see its content, run it, and see those runs."
        {...flag("isPrivate")}
        {...(staysPrivate && {
          checked: true,
          disabled: true,
          hint: "It replaces private data. You can open it to the members afterwards.",
        })}
      />
    </>
  );
}

interface UploadProps {
  existing: DataSet[];
  onDone: (added: DataSet[]) => void;
  onClose: () => void;
}

export function UploadData({ existing, onDone, onClose }: UploadProps) {
  const { base } = useWorkspace();
  const { user, limits } = useSession();
  const form = useForm<Details>({ owner: user.name, source: "", date: "", description: "", isPrivate: false });
  const [files, setFiles] = useState<File[]>([]);
  const [folder, setFolder] = useState("");
  const [agreed, setAgreed] = useState("");
  const [sent, setSent] = useState<number>();

  const folders = [...new Set(existing.map(({ path }) => path.slice(0, path.lastIndexOf("/") + 1)))].filter(Boolean);
  const paths = files.map((file) => (folder + file.name).normalize().toLowerCase());
  const taken = existing.filter((set) => set.files.some(({ path }) => paths.includes(path.toLowerCase())));
  const takenNames = taken.map(({ path }) => path).join(", ");
  // Agreeing holds only for the data sets that the box named.
  const replace = taken.length > 0 && agreed === takenNames;
  const staysPrivate = replace && taken.some((set) => set.isPrivate);
  const foreign = taken.find((set) => !set.canChange);
  const [only] = taken.length === 1 ? taken : [];
  const agree = (agrees: boolean) => {
    setAgreed(agrees ? takenNames : "");
    if (!agrees || !only) return;
    const { owner, source, description } = form.values;
    form.change({
      owner: owner === user.name ? only.owner : owner,
      source: source || only.source,
      description: description || only.description,
    });
  };

  const submit = async () => {
    checkSize(files, limits.uploadBytes);
    const body = new FormData();

    const fields = { ...form.values, isPrivate: form.values.isPrivate || staysPrivate, folder, replace };
    for (const [name, value] of Object.entries(fields)) if (value) body.append(name, String(value));
    for (const file of files) body.append("files", file);
    const added = await api.upload<DataSet[]>(`${base}/data`, body, setSent).finally(() => setSent(undefined));
    toast(`Uploaded ${count(added.length, "data set")}.`);
    onDone(added);
  };
  return (
    <FormDialog
      title="Upload data"
      action="Upload"
      disabled={files.length === 0 || (taken.length > 0 && !replace)}
      onClose={onClose}
      onSubmit={submit}
    >
      <FileDrop
        multiple
        label="Files"
        hint="Choose a shapefile together with its .dbf, .shx and .prj, or as a zip."
        files={files}
        onChange={setFiles}
      />
      {folders.length > 0 && (
        <Select label="Folder" value={folder} options={[{ value: "", label: "None" }, ...folders]} onChange={setFolder} />
      )}
      <Notice tone="warning">
        {foreign && `The project has ${foreign.path} from ${foreign.uploadedBy}, which you cannot replace. Rename your file.`}
      </Notice>
      {taken.length > 0 && !foreign && (
        <Checkbox
          label={`Replace ${takenNames}`}
          hint="The project has this already. Earlier runs keep the old data."
          checked={replace}
          onChange={agree}
        />
      )}
      <DetailFields form={form} staysPrivate={staysPrivate} />
      {sent !== undefined && <progress aria-label="Uploaded" value={sent} />}
    </FormDialog>
  );
}

export function EditData({ data, onDone, onClose }: { data: DataSet; onDone: () => void; onClose: () => void }) {
  const { base } = useWorkspace();
  const { owner, source, date, description, isPrivate } = data;
  const form = useForm<Details>({ owner, source, date: date ?? "", description, isPrivate });
  const [name, setName] = useState(data.name);
  const submit = () => api.patch(base + url`/data/${data.id}`, { ...form.values, name }).then(onDone);
  return (
    <FormDialog title={`Details of ${data.path}`} action="Save" onClose={onClose} onSubmit={submit}>
      <TextField label="Name" required value={name} onChange={setName} />
      <DetailFields form={form} />
    </FormDialog>
  );
}

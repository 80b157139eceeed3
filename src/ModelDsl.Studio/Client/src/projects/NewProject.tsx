import { useState } from "preact/hooks";
import { useLocation } from "preact-iso/router";
import { api, url } from "../api/http";
import type { Project, Sample } from "../api/types";
import { useSession } from "../shell/session";
import { FormDialog } from "../ui/Dialog";
import { Checkbox, TextField } from "../ui/Fields";
import { checkSize, FileDrop } from "../ui/FileDrop";
import { useForm } from "../ui/useForm";

export function NewProject({ sample, onClose }: { sample?: Sample; onClose: () => void }) {
  const { route } = useLocation();
  const { values, field, flag } = useForm({ name: sample?.title ?? "", description: "", withData: true });
  const submit = async () => {
    const project = await api.post<Project>("/api/projects", {
      ...values,
      description: values.description || undefined,
      sample: sample?.id,
    });
    route(url`/projects/${project.id}/model`);
  };
  return (
    <FormDialog
      title={sample ? `Start from ${sample.title}` : "New project"}
      action="Create the project"
      onClose={onClose}
      onSubmit={submit}
    >
      <TextField label="Name" required {...field("name")} />
      <TextField label="Description" placeholder={sample && "As in the sample"} {...field("description")} />
      {sample?.hasData && (
        <Checkbox label="Copy the sample's data" hint="It is synthetic. Leave it out to bring your own." {...flag("withData")} />
      )}
    </FormDialog>
  );
}

export function ImportProject({ onClose }: { onClose: () => void }) {
  const { route } = useLocation();
  const { limits } = useSession();
  const [files, setFiles] = useState<File[]>([]);
  const [name, setName] = useState("");
  const [sent, setSent] = useState<number>();
  const submit = async () => {
    checkSize(files, limits.uploadBytes);
    const form = new FormData();
    if (name) form.append("name", name);
    for (const file of files) form.append("file", file);
    const project = await api.upload<Project>("/api/projects/upload", form, setSent).finally(() => setSent(undefined));
    route(url`/projects/${project.id}`);
  };
  return (
    <FormDialog title="Upload a project" action="Upload" disabled={files.length === 0} onClose={onClose} onSubmit={submit}>
      <FileDrop
        label="Zip file"
        hint="A downloaded project, or any zipped folder with a model and its data."
        accept=".zip"
        files={files}
        onChange={setFiles}
      />
      <TextField label="Name" placeholder="As in the zip" value={name} onChange={setName} />
      {sent !== undefined && <progress aria-label="Uploaded" value={sent} />}
    </FormDialog>
  );
}

/** Packages of other Debian suites. They are unpacked into a cache, and never installed. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir, userInfo } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { withLock } from "../support/lock.js";

export const rigCache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "vkfd-test-rigs");

interface Source {
  suite: string;
  /** By default this machine's. */
  architecture?: string;
  /** Puts packages into the folder `archives`. */
  download: (aptOptions: string[], archives: string) => Promise<unknown>;
}

/** The Debian mirror that this machine's apt already uses. */
async function mirror() {
  const { stdout } = await execa("apt-get", [
    "indextargets",
    "--no-release-info",
    "--format",
    "$(REPO_URI) $(RELEASE)",
  ]);
  const main = stdout
    .split("\n")
    .find((line) => / (bookworm|trixie|stable|oldstable)$/.test(line) && /debian/.test(line));
  if (!main) throw new Error("apt has no Debian mirror to fetch from");
  return main.split(" ")[0];
}

/** Options that point apt at one suite and a scratch folder, so that nothing on the machine changes. */
async function openSuite({ suite, architecture }: Source, scratch: string) {
  for (const folder of ["lists", "archives"]) mkdirSync(join(scratch, folder, "partial"), { recursive: true });
  const keyring = "/usr/share/keyrings/debian-archive-keyring.gpg";
  writeFileSync(join(scratch, "suite.list"), `deb [signed-by=${keyring}] ${await mirror()} ${suite} main\n`);
  const options = Object.entries({
    "Dir::Etc::SourceList": join(scratch, "suite.list"),
    "Dir::Etc::SourceParts": join(scratch, "none"),
    "Dir::State::Lists": join(scratch, "lists"),
    "Dir::State::Status": "/dev/null",
    "Dir::Cache": scratch,
    "Dir::Cache::Archives": join(scratch, "archives"),
    "Debug::NoLocking": "true",
    "APT::Sandbox::User": userInfo().username,
    "APT::Install-Recommends": "false",
    "Acquire::Languages": "none",
    "Acquire::Retries": "3",
    ...(architecture && { "APT::Architecture": architecture, "APT::Architectures": architecture }),
  }).flatMap(([name, value]) => ["-o", `${name}=${value}`]);
  await execa("apt-get", [...options, "update"]);
  return options;
}

async function fetchInto(folder: string, source: Source) {
  const scratch = mkdtempSync(`${folder}-`);
  const [archives, tree] = [join(scratch, "archives"), join(scratch, "tree")];
  try {
    await source.download(await openSuite(source, scratch), archives);
    for (const archive of readdirSync(archives).filter((file) => file.endsWith(".deb")))
      await execa("dpkg-deb", ["--extract", join(archives, archive), tree]);
    rmSync(folder, { recursive: true, force: true });
    renameSync(tree, folder);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function cached(name: string, source: Source, refresh = false) {
  const folder = join(rigCache, source.suite, name);
  if (existsSync(folder) && !refresh) return folder;
  await withLock(folder, async () => {
    if (existsSync(folder) && !refresh) return;
    console.error(`fetching ${name} from Debian ${source.suite} into ${rigCache}`);
    await fetchInto(folder, source);
  });
  return folder;
}

/** One package alone, as `NAME` or `NAME:ARCHITECTURE`. For the kernel's meta-package it takes the kernel. */
export function unpack(suite: string, qualifiedName: string, { refresh = false } = {}) {
  const [name, architecture] = qualifiedName.split(":");
  async function download(options: string[], archives: string) {
    const { stdout: depends } = await execa("apt-cache", [...options, "depends", name]);
    const actual = /Depends: (linux-image-\S+)/.exec(depends)?.[1] ?? name;
    await execa("apt-get", [...options, "download", actual], { cwd: archives });
  }
  return cached(qualifiedName.replace(":", "-"), { suite, architecture, download }, refresh);
}

/** Packages with all that they depend on, down to the C library, in one folder. */
export function unpackTree(suite: string, packages: string[]) {
  const name = `${packages[0]}-tree-${createHash("sha256").update(packages.join()).digest("hex").slice(0, 8)}`;
  const download = (options: string[]) =>
    execa("apt-get", [...options, "--yes", "--download-only", "install", ...packages]);
  return cached(name, { suite, download });
}

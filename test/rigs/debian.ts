import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir, userInfo } from "node:os";
import { join } from "node:path";
import { execa } from "execa";

export const rigCache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "vkfd-test-rigs");

/** The Debian mirror that this machine's apt already uses. */
export async function mirror() {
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
async function openSuite(suite: string, scratch: string) {
  mkdirSync(join(scratch, "lists/partial"), { recursive: true });
  const keyring = "/usr/share/keyrings/debian-archive-keyring.gpg";
  writeFileSync(join(scratch, "suite.list"), `deb [signed-by=${keyring}] ${await mirror()} ${suite} main\n`);
  const options = Object.entries({
    "Dir::Etc::SourceList": join(scratch, "suite.list"),
    "Dir::Etc::SourceParts": join(scratch, "none"),
    "Dir::State::Lists": join(scratch, "lists"),
    "Dir::State::Status": "/dev/null",
    "Dir::Cache": scratch,
    "APT::Sandbox::User": userInfo().username,
    "Acquire::Languages": "none",
    "Acquire::Retries": "3",
  }).flatMap(([name, value]) => ["-o", `${name}=${value}`]);
  await execa("apt-get", [...options, "update"]);
  return options;
}

/** Unpacks a package into a cache, installing nothing. For the kernel's meta-package it takes the kernel. */
export async function unpack(suite: string, name: string, { refresh = false } = {}) {
  const folder = join(rigCache, suite, name);
  if (existsSync(folder) && !refresh) return folder;

  console.error(`fetching ${name} from Debian ${suite} into ${rigCache}`);
  mkdirSync(join(rigCache, suite), { recursive: true });
  const scratch = mkdtempSync(`${folder}-`);
  try {
    const options = await openSuite(suite, scratch);
    const { stdout: depends } = await execa("apt-cache", [...options, "depends", name]);
    const actual = /Depends: (linux-image-\S+)/.exec(depends)?.[1] ?? name;
    await execa("apt-get", [...options, "download", actual], { cwd: scratch });
    const archives = readdirSync(scratch).filter((file) => file.endsWith(".deb"));
    await execa("dpkg-deb", ["--extract", archives[0], "tree"], { cwd: scratch });
    rmSync(folder, { recursive: true, force: true });
    renameSync(join(scratch, "tree"), folder);
    return folder;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

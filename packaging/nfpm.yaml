# The Debian package. scripts/release runs nfpm in a directory that it has staged.
name: plzw
arch: ${PLZW_ARCH}
version: ${PLZW_VERSION}
section: utils
priority: optional
maintainer: ${PLZW_MAINTAINER}
license: MIT
description: |
  file compressor that uses LZW with phase-in codes
  plzw compresses and restores files on all cores, with a checksum on every
  block, random access, and parity against damage. It finds the columns in
  sound, images, tables, logs, JSON and XML by itself. It also reads and writes
  the format of Unix compress. plzw-tar makes archives from which any one file
  comes out at once.
contents:
  - src: plzw
    dst: /usr/bin/plzw
  - src: plzw.1.gz
    dst: /usr/share/man/man1/plzw.1.gz
  - src: completions/plzw.bash
    dst: /usr/share/bash-completion/completions/plzw
  - src: completions/_plzw
    dst: /usr/share/zsh/vendor-completions/_plzw
  - src: completions/plzw.fish
    dst: /usr/share/fish/vendor_completions.d/plzw.fish
  - src: plzw-tar
    dst: /usr/bin/plzw-tar
  - src: plzw-tar.1.gz
    dst: /usr/share/man/man1/plzw-tar.1.gz
  - src: completions/plzw-tar.bash
    dst: /usr/share/bash-completion/completions/plzw-tar
  - src: completions/_plzw-tar
    dst: /usr/share/zsh/vendor-completions/_plzw-tar
  - src: completions/plzw-tar.fish
    dst: /usr/share/fish/vendor_completions.d/plzw-tar.fish
  - src: plzw.magic
    dst: /usr/share/plzw/plzw.magic
  - src: changelog.gz
    dst: /usr/share/doc/plzw/changelog.gz
  - src: lintian-overrides
    dst: /usr/share/lintian/overrides/plzw
  - src: LICENSE
    dst: /usr/share/doc/plzw/copyright
  - src: THIRD-PARTY-LICENSES
    dst: /usr/share/doc/plzw/THIRD-PARTY-LICENSES
  - {type: symlink, src: plzw, dst: /usr/bin/unplzw, file_info: {mode: 0777}}
  - {type: symlink, src: plzw.1.gz, dst: /usr/share/man/man1/unplzw.1.gz, file_info: {mode: 0777}}
  - {type: symlink, src: plzw, dst: /usr/share/bash-completion/completions/unplzw, file_info: {mode: 0777}}
  - {type: symlink, src: plzw.fish, dst: /usr/share/fish/vendor_completions.d/unplzw.fish, file_info: {mode: 0777}}
  - {type: symlink, src: plzw, dst: /usr/bin/plzwcat, file_info: {mode: 0777}}
  - {type: symlink, src: plzw.1.gz, dst: /usr/share/man/man1/plzwcat.1.gz, file_info: {mode: 0777}}
  - {type: symlink, src: plzw, dst: /usr/share/bash-completion/completions/plzwcat, file_info: {mode: 0777}}
  - {type: symlink, src: plzw.fish, dst: /usr/share/fish/vendor_completions.d/plzwcat.fish, file_info: {mode: 0777}}

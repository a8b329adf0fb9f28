package patches

const FirstSpareBytes = firstSpareBytes

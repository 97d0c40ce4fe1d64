# Writes the table `bundled_files` to OUTPUT, from FILES (separated by |) under ROOT.
string(REPLACE "|" ";" files "${FILES}")
set(arrays "")
set(entries "")
set(number 0)
foreach(path ${files})
  file(READ "${ROOT}/${path}" hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const unsigned char file_${number}[] = {${bytes}0};\n")
  # Configs and stored results name an adapter's files as adapters/NAME.
  string(REGEX REPLACE "^bench/adapters/" "adapters/" path "${path}")
  string(APPEND entries "    {\"${path}\", file_${number}, sizeof file_${number} - 1},\n")
  math(EXPR number "${number} + 1")
endforeach()
file(WRITE ${OUTPUT} "#include \"support/files.h\"\n${arrays}"
     "const bundled_file bundled_files[] = {\n${entries}    {NULL, NULL, 0}};\n")

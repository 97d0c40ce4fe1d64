CFLAGS = -O2

expand: expand.c
	$(CC) -std=c11 $(CFLAGS) -o $@ expand.c

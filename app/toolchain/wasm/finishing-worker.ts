// While the compiler reads the sketch, this thread gets the later steps ready. It then makes the module suspendable.
// Most of a short build is V8 compiling each function of the tools at its first call, which a rehearsal has it do here.
import { on } from 'node:events';
import { parentPort } from 'node:worker_threads';
import { link } from './link.js';
import { loadLlvm } from './llvm.js';
import { assemble, optimize } from './objects.js';

const REHEARSAL = `
target triple = "wasm32-unknown-wasip1"
@table = global [8 x i32] zeroinitializer
@next = global ptr @run
@llvm.used = appending global [1 x ptr] [ptr @run]
declare void @wait(ptr) "wasm-import-module"="host" "wasm-import-name"="catch_up"
declare i32 @strlen(ptr)
define i32 @run(i32 %count) {
start:
  %frame = alloca [16 x i8]
  call void @llvm.memset.p0.i32(ptr %frame, i8 0, i32 %count, i1 false)
  br label %again
again:
  %index = phi i32 [ 0, %start ], [ %later, %on ]
  %at = getelementptr i32, ptr @table, i32 %index
  %old = load volatile i32, ptr %at
  %isDue = icmp slt i32 %old, 0
  br i1 %isDue, label %due, label %on
due:
  call void @wait(ptr %frame)
  br label %on
on:
  %length = call i32 @strlen(ptr %frame)
  %share = udiv i32 %old, 90
  %new = select i1 %isDue, i32 %share, i32 %length
  store volatile i32 %new, ptr %at
  %later = add i32 %index, 1
  %isLast = icmp eq i32 %later, %count
  br i1 %isLast, label %end, label %again
end:
  %handler = load ptr, ptr @next
  %result = call i32 %handler(i32 %new)
  ret i32 %result
}`;

const messages = on(parentPort!, 'message');
const next = async <Message>(): Promise<Message> => (await messages.next()).value[0];

// In the order that the build needs them.
loadLlvm(await next<WebAssembly.Module>());
optimize(REHEARSAL);
const rehearsed = link(new Map([['rehearsal', assemble('rehearsal', REHEARSAL)]]));
const { asyncify } = await import('./asyncify.js');
asyncify(rehearsed.bytes);
for (;;) parentPort!.postMessage(asyncify(await next<Uint8Array>()));

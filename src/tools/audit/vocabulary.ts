// The words that recur in the names of the DOM, of JavaScript's library and of React. Any bundle may hold any of them.
export const COMMON_WORDS: ReadonlySet<string> = new Set(
  `abort aborted absolute abstract acceleration accent accept access accumulate accuracy acquire acquisition across
action activation active activity actual actuate add additional address adjacent adjust adopt adv aes affected after
afterblur again age aggregate alert algorithm aliases align alignment all allow allowed alpha alphabetic already
also alt alternate altitude always amount analyser ancestor ancestors anchor and angle angletype animate animated
animation animationend animations annotation anonymous answer any app appearing append application apply apps arabic
arcrole are area arg args argument arguments aria array arraybuffer arrays arrow ascent aspect assembly assert
assign assigned astc async atan atomic atop attach attached attachment attachments attempt attestation attrib
attribs attribute attributes audio audioworklet auto automation aux auxclick availability available avc aware axis
back background backspace backwards badge bailout bandwidth base baseline basic batch batched bday because become
before beforeblur beforeinput beforetoggle begin behavior bidi big bigint binary bind binding biquad bit bitmap
bitrate bits blend blink blob block blocked blocking blocks blue blur body bool boolean border bottom bound
boundaries boundary bounding box bppv bptc break browser btoa bubble bubbles buffer buffered buffers built bumped
bundle button buttons byob byte bytes cache caches call callable callback callbackfn callbacks called calling can
cancel cancelable canceled cancelled candidate cannot canplay canvas cap capabilities capitalized caps caption
capture captured captures caret case catch categories caught cause cdata ceil cell certificate chain change changed
changes channel channels char character chars charset check checkable checkbox checked child children chunk claim
claimed clamp clamped class cldr cleanup clear click client clip clipboard clone cloned clones close closed closest
clz code codec coded coerce col collapse collapsed collation collator collect collection color cols column columns
combined command comment commit committed common compact compare compat compile compiler complete completed
completion component components composed composing composite composition compressed compression compressor compute
computed concat concurrent concurrently condensed condition cone config configurable connect connection consider
consistency consistent console const constant constrain constraints construct constructor consumer contain contained
container containers contains content contents context contextmenu contexts continue continuous contributing
contribution control controller controls conversion convolver cookie copy count counter country counts coverage
create creation credential credentials cross crossorigin crypto css ctor ctrl cube cue cull cur currency current
currently cursor curve custom cut cycle dangerously dash dasharray dashoffset data database dataset date datetime
day dblclick debug declaration declarations declare decode decoded decoder decoding decoration deep default defer
deferred define defined definition dehydrated delay delegated delete deleted deletion deletions delta dependencies
dependency deps depth derive derived desc descent describe description descriptor descriptors desired destination
destroy detach detail details deter determine dev deviation device devices devtools dgst dialog dict did difference
diffuse digest digits dimensions direct direction directive directory dirty disable disabled disappear discarded
disconnect disconnected discrete dispatch dispatcher display disposable dispose distance divisor dns document dom
domain dominant done double down downlink download drag dragend dragenter dragexit draggable dragleave dragover
dragstart draw drawing drop dst dtls dtmf dummy duration during dxt dynamic dynamics eac each eager early edge
edgemode editable effect effects elapsed elem element elements eligible else email embed emit emphasis emptied empty
enable enabled enc encode encoded encoder encoding encodings encrypted end ended ends engtangled enqueue ensure
entangle entangled enter entering entire entity entries entry enumerable environment equal equation equiv err error
errors escape escaped escaper eslint estimate estimated etc eval event events exception exchange exclude exec
execution existing exit exp expand expanded expected expiration expired explicit exponent exponential export exports
expression ext extend extends extension extensions external extract face factor fail failed failure fake fallback
false family far fdcf fdf feature feblend fec fecomposite feedback fef fetch few fff fffd fiber fibers field file
fill filter filters finalization finally find finish finished first fixed flag flags flat flex flip float flood
floor flow flush flushing fns focus focusable focused focusin focusout following font fonts foot for force foreign
fork form format formed forms forward forwards found fraction fractional fragment fragments frame framebuffer
framerate frames freeze frequency fresh from front frozen fulfilled full fullscreen fully func function gain gamepad
gap gathering gen generate generating generator generic geolocation gesture get getter global glyph got gradient
grand granularity green grid group grouping grow half handle handler handlers handles hanging hardware has hash
hashchange hashed have head header headers height held helpful hidden hide high highest highlight hint history hmac
hoistable home hook hooks horiz horizontal host hosts hour hours href html htmli http https hydratable hydrate
hydrated hydrating hydration ice idb identifier identity ideographic idle idx iframe ignore iir illegal image images
imagesizes imagesrcset img immediate imperative impl import important imports inbound include includes incoming
incomplete increment independent index indexed indicator indices inert infer infinity info information init initial
initialize initializer initiator inject injected inline inner input inputs insert insertion inset inside inst
instance instanced instanceof instances instead instruction int integer integrity intent inter intercept interface
interleaved internal internals interrupted intersection interval intl into intrinsic invalid invert invoke
isomorphic item itemprop items iterable iteration iterator java javascript jitter join jscomp json justify keep
kernel key keyboard keycodes keydown keyframe keyframes keygen keyof keypress keys keyup khr kind kit known label
lane lanes lang language large last latency latest layer layout lazy leading leaf leave left legacy length
lengthadjust lengthtype less letter level lib license light lighting like likely limit limitation limited line
linear linecap linejoin lines link list listen listener listeners listening literal live load loaded loadeddata
loading loadstart local locale locales location lock lod log login long lookup loop lost low lower lowest make
manager manual manually map margin mark marker markers markerunits markup mask mat match matcher matches
materialized math mathematical matrix max maximum may maybe meant measure measured measurement measurements media
mediation medium meetorslice members memo memoize memoized memory menu menuitem merge merger message meta metadata
method methodtype microtask mid midi might milliseconds mime min minified minimum minus minutes mipmap mismatch
missing miterlimit mode model modifier module month morphology most motion mount mounted mouse mousedown mouseenter
mouseleave mousemove mouseout mouseover mouseup move movement moz multi multiple multiply must mutation muted name
named names namespace namespaced narrow native navigate navigation navigator nearest needed needs negative nested
network never new newlines next node nodes non none noop normal normalize normalized noscript not notation
notification notify now null num number numbers numeric obj object objects observe observer observers oes off offer
offline offscreen offset old omit once onclick one onerror oninput onload only opacity open operation operator
optimistic optimize option optional options opts opus order ordered ordinal orient orientation origin original
orphans oscillator other out outbound outer outgoing outline output outputs outset over overflow overlap overline
override overscroll ovr own owner pack package packet packets pad padding page paint paintworklet pair paired pairs
palette panner panose param parameter parameters params parent parse part partial parts pass passed passive
passthrough password paste path pattern pause paused payer payload payloads payment peek peer pending per percent
perform performance periodic permalink permission persist persistent perspective phase phone photo pick picture ping
pinged pipe pixel pixels place placed placement planar platform play playback playing playout plays plugin plural
point pointer pointerdown pointerenter pointerleave pointermove pointerout pointerover pointers pointerup points
policy polyfill polygon pool pooled pop popover popstate port portal portaled portals position positive possible
possibly post power pranswer preamble precaution precedence precedences preceding precision preconnect preconnects
prefer preference prefetch prefix prefixed prefixes preinit preload premultiply prepare prerendering presentation
preserve press pressure prev prevent prevented previous previously prf primary primitive printable prior priority
process processing processor prod product profile profiler program progress promise promises prop propagate
propagation properties property props proto protocol prototype provided provider proxy pseudo public pure push pvrtc
quad quality query queue queued queueing queues queuing quotes race radial radio radius random range ranges rate
ratechange ratio raw react read readable reader readonly ready reappear reason receive received receiver recent
recognition reconcile reconciler reconnect record recorder recoverable recovery rect rects recursive recursively red
redirect redraw reduce reducer reduction reentry ref reference referrer reflect refresh refs reg regex region
register registration registry reject rejected related relative release remain remaining remote remove removed
render renderbuffer rendered renderer rendering renders repeat replace replacement replay replayable replaying
report reporting request requests require required requirement rerender reset resident resize resolution resolve
resolved resolver resolvers resource resources response restore result resulting resumed retry return returns reuse
rev reveal reverse reversed revert revoke rgb rgba rgtc right role root roots rot rotate rotation round rounding row
rows rsa rtc rtcdtmf rtcp rtp ruby rule rules run runtime safe safely same sample sampler samples sanitize scale
schedule scheduled scheduler scheme scissor scope scoped screen script scripts scroll scrollbar scrollend sctp sdp
seamless search second seconds section security seek seekable seeked seeking segment segmenter segments select
selected selection selective selector selectstart self send sender sent sentinel separate separator serializable
server service session set setting settings settled shader shaders shadow shallow shape shaper share shared
sharedworker sheet shell shift shipping short should show shrink sibling siblings side sign signal signed
significant silent simple single singleton sink size sizes sizing skew skip skipped skipping slice slot slow small
smoothing smpte snap snapshot snorm some sort source sources space spacebar spacing spacingtype span sparingly
spawned specific specified specular speech speed spell splice split splitter spreadmethod sqrt src srcset srgb ssr
ssrc stack stacks stalled stamp standard start starts stashed state stateful static stats status std stencil step
stereo stitchtype stop stopped storage store stores strategy stream streams stretch strict stride strike string
strings strip stroke style styles stylesheet stylesheets sub submit submitted submitter subscribe subscription
substring subtree success suffix sum support supported supports suppress suppressed surface suspend suspended
suspense suspensey svg svgfe swap switch symbol symbols sync syntax synthesis synthetic system tab tabindex table
tag tail take takes tangential target targets task tel temp template test tex text textarea textpath texture that
then thenable they thickness this thread threshold throttled through throw thrown tick tilt time timed timeline
timeout timer times timestamp timeupdate timing title together toggle token tone too top total touch touchcancel
touchend touches touchmove touchstart trace tracing track tracker tracking tracks transaction transceiver transfer
transform transformer transition transitional transitions translate transport trapped traversal traverse tree
triangle trigger trim true trunc trusted trying turbulence twist two type typed typeof types uint uiv unavailable
unblock unblocked uncaught unchanged undefined underline underlying unexpectedly unhide unicode unidentified uniform
uniforms unique unit unitless units unknown unload unmatched unmount unobserve unobserves unordered unpack
unregister unresolved unsafe unshift unsigned unstable unsuspend unsuspended unused unwind unwrap unwrapped update
updated updater updates upgrade upper uri url usable usage use used user username users using utc utterance valid
validate validated validation validity value values variables variant varying varyings vec vector vectors vendor
version vert vertex vertical via video view viewport views violation visibility visible visit visual voice void
volume volumechange wait waiting wake wakeable wakeables warm warn warning warnings was watch watching water wave
weak web webgl webkit week weight well what wheel when which while white widows width will window wip with within
without word work worker worklet wrap wrapped wrapper writable write writemask writing written xlink xml xmlns year
yield zero zone zoom`.split(/\s/),
);

// These translations are model-made, and no native speaker has reviewed them.
// Conditions are in the indicative, so they follow «si», and not «cuando».
import type { Catalogue } from './catalogue.js';

export const es: Catalogue = {
  // Headers, encodings, the browser and pictures
  'Send a header for {0}, such as {1}, or {2} to drop them all. I will keep it encrypted, and delete your message.':
    'Envía un encabezado para {0}, como {1}, o bien {2} para quitarlos todos. Lo guardaré cifrado y borraré tu mensaje.',
  'That is not a header: it needs a name, a colon and a value in plain ASCII, as in {0}.':
    'Eso no es un encabezado: necesita un nombre, dos puntos y un valor en ASCII, como en {0}.',
  '{0} belongs to the connection, and cannot be set. For example: {1}.':
    '{0} es propio de la conexión y no se puede cambiar. Un ejemplo válido: {1}.',
  'A watch has at most {0} headers. {1} drops them all.':
    'Un seguimiento admite hasta {0} encabezados. {1} los quita todos.',
  'The saved headers were for the old site, so I have dropped them. /header sets new ones.':
    'Los encabezados guardados eran del sitio anterior, así que los quité. Pon otros con /header.',
  'The saved headers were set by someone else, so I have dropped them. /header sets new ones.':
    'Los encabezados guardados los puso otra persona, así que los quité. Pon otros con /header.',
  '⚠️ Your message contains a secret, and I could not delete it. Please delete it yourself.':
    '⚠️ Tu mensaje contiene un secreto y no pude borrarlo. Por favor, bórralo tú.',
  'Which encoding is {0} in? Send one such as {1}, or {2}.':
    '¿Qué codificación usa {0}? Envía una, como {1}, o {2}.',
  'I don’t know an encoding called {0}. Try {1}, {2} or {3}.':
    'No conozco la codificación {0}. Prueba con {1}, {2} o {3}.',
  'The page does not state its encoding, so I guessed {0}. If letters look wrong, use /encoding.':
    'La página no indica su codificación, así que supuse {0}. Si las letras se ven mal, usa /encoding.',
  'Should I open {0} in a browser, so that its scripts run? Send {1} or {2}.':
    '¿Abro {0} en un navegador para que se ejecuten sus scripts? Envía {1} o bien {2}.',
  'Send {0} or {1}.': 'Envía {0} o {1}.',
  '📷 Taking a picture of {0}…': '📷 Tomando una captura de {0}…',
  '⚠️ I could not take a picture of {0}': '⚠️ No pude tomar una captura de {0}',
  '⚠️ Telegram did not take the picture. Am I allowed to send photos in this chat?':
    '⚠️ Telegram no aceptó la captura. ¿Tengo permiso para enviar fotos en este chat?',
  '📷 A picture will follow each alert of {0}.': '📷 Cada aviso de {0} llegará con una captura.',
  'Alerts of {0} will come without pictures.': 'Los avisos de {0} llegarán sin capturas.',

  // Buttons
  Open: 'Abrir',
  Settings: 'Ajustes',
  'Settings {0}': 'Ajustes de {0}',
  'Chat settings': 'Ajustes del chat',
  'Check now': 'Revisar ahora',
  Pause: 'Pausar',
  Resume: 'Reanudar',
  Interval: 'Intervalo',
  Rename: 'Renombrar',
  Selector: 'Selector',
  Address: 'Dirección',
  Remove: 'Eliminar',
  'All watches': 'Mis seguimientos',
  Search: 'Buscar',
  'What to watch ›': 'Qué seguir ›',
  'Alerts ›': 'Avisos ›',
  'More ›': 'Más ›',
  'Any change': 'Cualquier cambio',
  'Price drops': 'Baja el precio',
  'Below…': 'Menos de…',
  'A line is added': 'Hay una línea nueva',
  'Watch as text': 'Seguir como texto',
  'Watch the price': 'Seguir el precio',
  'Alert when…': 'Avisar si…',
  Chart: 'Gráfico',
  'Values as CSV': 'Valores en CSV',
  'Find text': 'Buscar texto',
  'Pick a part': 'Elegir una parte',
  'Whole page': 'Toda la página',
  'Main content': 'Contenido principal',
  Wider: 'Ampliar',
  Narrower: 'Reducir',
  'Why so quiet?': '¿Y los avisos?',
  History: 'Historial',
  'Ignore lines': 'Ignorar líneas',
  'Ignore such changes': 'Ignorar cambios así',
  Undo: 'Deshacer',
  'Undo {0}': 'Deshacer {0}',
  '{0} more…': '{0} más…',
  'Keep alerting': 'Avisar siempre',
  'Only something new': 'Solo si es nuevo',
  '‹ Back': '‹ Volver',
  Cancel: 'Cancelar',
  'Turn off': 'Desactivar',
  Automatic: 'Automático',
  'Leave out': 'Excluir una parte',
  'Cookie or token': 'Cookie o token',
  Encoding: 'Codificación',
  'Use a browser': 'Usar navegador',
  'Use no browser': 'No usar navegador',
  Screenshot: 'Captura',
  'No pictures with alerts': 'Avisos sin capturas',
  'Pictures with alerts': 'Avisos con capturas',
  'Watch its feed instead': 'Seguir su feed',
  '‹ Previous': '‹ Anterior',
  'Next ›': 'Siguiente ›',
  '‹ Newer': '‹ Más recientes',
  'Older ›': 'Más antiguos ›',
  'Not urgent': 'No urgente',
  'Mark as urgent': 'Marcar como urgente',
  Snooze: 'Aplazar avisos',
  'End the snooze': 'Dejar de aplazar',
  'Send to…': 'Enviar a…',
  'Time zone': 'Zona horaria',
  'Quiet hours': 'Horas de silencio',
  'Daily digest': 'Resumen diario',
  Language: 'Idioma',
  Webhook: 'Webhook',
  Import: 'Importar',
  Export: 'Exportar',
  'Erase my data': 'Borrar mis datos',
  'Yes, erase everything': 'Sí, borrar todo',

  // The card, the list and the history
  'Watching, {0}': 'Activo, {0}',
  'Waiting for the first reading, then {0}': 'Esperando la primera revisión; luego, {0}',
  '{0} (set to {1})': '{0} (programado {1})',
  Failing: 'Con fallos',
  'Paused (set to {0})': 'En pausa (programado {0})',
  'Stopped; /start brings it back': 'Detenido; /start lo reactiva',
  'in {0}': 'en {0}',
  'Last check: {0}': 'Última revisión: {0}',
  'Last change: {0}': 'Último cambio: {0}',
  'none yet': 'ninguno aún',
  'Next check: {0}': 'Próxima revisión: {0}',
  now: 'ahora',
  '🚨 Urgent: it alerts even during quiet hours, the digest or the chat’s snooze':
    '🚨 Urgente: sus avisos se saltan las horas de silencio, el resumen diario y el aplazamiento del chat',
  '🌙 Alerts wait until {0}': '🌙 Los avisos esperan hasta el {0}',
  '{0} alerts are waiting': { one: '{0} aviso en espera', other: '{0} avisos en espera' },
  '📣 Changes go to {0}': '📣 Los cambios van a {0}',
  paused: 'en pausa',
  failing: 'con fallos',
  'You have no watches yet. Send me a link to start one.':
    'Aún no tienes seguimientos. Envíame un enlace para crear uno.',
  'Send a word from the name or the address of the watch.':
    'Envía una palabra del nombre o de la dirección del seguimiento.',
  'No watch matches {0}.': 'Ningún seguimiento coincide con {0}.',
  'found by {0}': 'al buscar {0}',
  '{0} failing': '{0} con fallos',
  'page {0} of {1}': 'página {0} de {1}',
  'There are no past changes of {0} to show.': 'No hay cambios de {0} en el historial.',
  'I no longer have that change. /history shows the ones that I keep.':
    'Ya no tengo ese cambio. /history muestra los que conservo.',
  '{0} changes': { one: '{0} cambio', other: '{0} cambios' },

  // Conditions
  'it is below {0}': 'el valor es menor que {0}',
  'it is above {0}': 'el valor es mayor que {0}',
  'it drops': 'el valor baja',
  'it drops {0}%': 'el valor baja un {0}%',
  '{0} appears': 'aparece {0}',
  '{0} disappears': 'desaparece {0}',
  'it is in stock': 'está disponible',
  'a line is added': 'hay una línea nueva',
  'it changes': 'algo cambia',
  '{0}, or {1}': '{0}, o {1}',

  // Greetings, questions, confirmations and errors
  '{0}, {1} or, for JSON, {2}': '{0}, {1} o, para JSON, {2}',
  'I watch web pages and tell you what changed: the visa slot, the price drop, the new job post. Send me a link to begin.':
    'Sigo páginas web y te cuento qué cambió: la cita para la visa, la bajada de precio, la nueva oferta de empleo. Envíame un enlace para empezar.',
  'I watch web pages and tell you what changed.': 'Sigo páginas web y te cuento qué cambió.',
  '👋 I watch web pages and tell you what changed: the visa slot, the price drop, the new job post.':
    '👋 Sigo páginas web y te cuento qué cambió: la cita para la visa, la bajada de precio, la nueva oferta de empleo.',
  '{0} to begin. /help shows what else I can do.':
    '{0} para empezar. /help muestra qué más sé hacer.',
  '👋 I watch web pages and tell this group what changed. An admin can add one with {0}.':
    '👋 Sigo páginas web y le cuento a este grupo qué cambió. Un administrador puede añadir una con {0}.',
  '👋 Welcome back. You have {0}: see /list, or send me another link.':
    '👋 ¡Hola de nuevo! Tienes {0}: mira /list o envíame otro enlace.',
  '⏹ Stopped: no more checks or alerts. Your watches are kept, and /start brings them back.':
    '⏹ Detenido: no habrá más revisiones ni avisos. Tus seguimientos se conservan y /start los reactiva.',
  'I am stopped in this chat. Send /start first, then try again.':
    'Estoy detenido en este chat. Envía /start y vuelve a intentarlo.',
  'Which page should I watch? Send its link.': '¿Qué página quieres que siga? Envía su enlace.',
  'Send the new link for {0}.': 'Envía el nuevo enlace de {0}.',
  'Which part of {0}? Send a selector such as {1}, or {2} for its main content.':
    '¿Qué parte de {0}? Envía un selector, como {1}, o bien {2} para su contenido principal.',
  'What should I leave out of {0}? Send a selector such as {1}, or {2} to leave out nothing.':
    '¿Qué excluyo de {0}? Envía un selector, como {1}, o bien {2} para no excluir nada.',
  'How often should I check {0}? Tap one, or send your own: {1}, {2}, {3} or a cron line.':
    '¿Cada cuánto reviso {0}? Toca una opción o envía la tuya: {1}, {2}, {3} o una línea cron.',
  'What should I call {0}?': '¿Qué nombre le pongo a {0}?',
  'Which watch? Tap one, or name it, as in {0}.':
    '¿Qué seguimiento? Toca uno o indícalo, como en {0}.',
  'Answer with a reply to this message.': 'Contesta usando «Responder» en este mensaje.',
  'Cancelled. Nothing was changed.': 'Cancelado. No cambié nada.',
  '⏱ I will check {0} {1}.': '⏱ Revisaré {0} {1}.',
  'The next check is on {0} ({1}).': 'La próxima revisión es el {0} ({1}).',
  '✏️ Renamed to {0}.': '✏️ Ahora se llama {0}.',
  '⏸ Paused {0}. /resume starts it again.': '⏸ {0} está en pausa. Para reanudar, usa /resume.',
  '▶️ Resumed {0}.': '▶️ Reanudé {0}.',
  '🗑 Removed {0}. You can undo that for a day.': '🗑 Eliminé {0}. Tienes un día para deshacerlo.',
  '↩️ {0} is back, with its history.': '↩️ {0} está de vuelta, con su historial.',
  'You already watch {0} as {1}.': 'Ya sigues {0}: es {1}.',
  '{0} is not a valid web address. For example: {1}.':
    '{0} no es una dirección web válida. Un ejemplo válido: {1}.',
  'I can watch only http and https addresses, not {0}. For example: {1}.':
    'Solo puedo seguir direcciones http y https, no {0}. Un ejemplo válido: {1}.',
  'That address is too long: the limit is {0} characters. For example: {1}.':
    'Esa dirección es demasiado larga: el límite es de {0} caracteres. Un ejemplo válido: {1}.',
  '{0} is a private or reserved address. I watch only public ones, such as {1}. Whoever runs this bot can allow it with ALLOW_HOSTS.':
    '{0} es una dirección privada o reservada. Solo sigo las públicas, como {1}. Quien gestiona este bot puede permitirla con ALLOW_HOSTS.',
  'A watch leaves out at most {0} parts. {1} clears them.':
    'Un seguimiento puede excluir hasta {0} partes. {1} vacía la lista.',
  'That page has no feed.': 'Esa página no anuncia ningún feed.',
  '{0} is not a valid selector. For example: {1}.':
    '{0} no es un selector válido. Ejemplos válidos: {1}.',
  'That selector is too long: the limit is {0} characters. For example: {1}.':
    'Ese selector es demasiado largo: el límite es de {0} caracteres. Ejemplos válidos: {1}.',
  'I do not understand {0} as an interval. Try {1}.':
    'No entiendo {0} como intervalo. Prueba con {1}.',
  'That is too often: the shortest interval here is {0}. Try {1}.':
    'Es demasiado frecuente: aquí el intervalo mínimo es de {0}. Prueba con {1}.',
  '{0} is not a cron line that repeats. For example: {1}.':
    '{0} no es una línea cron que se repita. Un ejemplo válido: {1}.',
  'That is too long: the longest interval is a year. Try {0}.':
    'Es demasiado tiempo: el intervalo máximo es de un año. Prueba con {0}.',
  'A name has 1 to {0} characters, as in {1}.':
    'Un nombre tiene de 1 a {0} caracteres, como en {1}.',
  'This chat has reached its limit of {0}. Make room with /remove; /list shows them.':
    'Este chat llegó a su límite de {0}. Haz espacio con /remove; /list muestra la lista.',
  'That is too fast: the limit is {0} commands a minute. I am skipping the rest, so please send them again in a minute.':
    'Vas muy rápido: el límite es de {0} comandos por minuto. Omito los demás, así que envíalos de nuevo en un minuto.',
  'There is no watch {0} here. /list shows the ones that you have.':
    'Aquí no existe el seguimiento {0}. /list muestra los que tienes.',
  'Sorry, this bot is private. To be allowed in, give its owner your id: {0}.':
    'Lo siento, este bot es privado. Para tener acceso, dale tu ID a quien lo gestiona: {0}.',
  'If you are an anonymous admin, type the command instead.':
    'Si eres un administrador anónimo, escribe el comando.',
  'Sorry, only this group’s admins can change its watches.':
    'Lo siento, solo los administradores del grupo pueden cambiar sus seguimientos.',
  'I could not ask Telegram who this group’s admins are. Please try again.':
    'No pude consultar a Telegram quiénes administran este grupo. Vuelve a intentarlo.',
  'Did you mean {0}? /help shows all commands.':
    '¿Quisiste decir {0}? /help muestra todos los comandos.',
  'That can no longer be undone. Send me the link to watch it again.':
    'Eso ya no se puede deshacer. Envíame el enlace para seguirlo de nuevo.',
  'I do not know that command. /help shows the ones that I do.':
    'No conozco ese comando. /help muestra los que sí conozco.',
  'Send me a link, such as {0}, and I will watch it. /help shows more.':
    'Envíame un enlace, como {0}, y lo seguiré. Hay más en /help.',
  'That button no longer works. /list shows your watches.':
    'Ese botón ya no funciona. /list muestra tus seguimientos.',
  '⚠️ Something went wrong on my side. Please try that again.':
    '⚠️ Algo falló de mi lado. Vuelve a intentarlo.',

  // Other chats and webhooks
  'Where should the changes of {0} go? Failures will still come here.':
    '¿Adónde envío los cambios de {0}? Los fallos seguirán llegando aquí.',
  'Add me to a group or a channel that you administer, and it shows up here. Or send its {0}, or a link to it or to one of its topics.':
    'Añádeme a un grupo o canal que administres y aparecerá aquí. O envía su {0}, su enlace o el de uno de sus temas.',
  'I am not in a group or channel called {0}. Add me there first, then send its {1}, or a link to one of its messages.':
    'No estoy en ningún grupo o canal llamado {0}. Añádeme primero y luego envía su {1} o un enlace a uno de sus mensajes.',
  'Only an admin of that group or channel can send alerts there.':
    'Solo un administrador de ese grupo o canal puede enviar avisos allí.',
  'I am not allowed to post there. Make me an admin who can post messages, and try again.':
    'No tengo permiso para publicar allí. Hazme administrador con permiso para publicar mensajes y vuelve a intentarlo.',
  'I cannot tell who an anonymous admin is. Send that under your own name.':
    'No puedo saber quién es un administrador anónimo. Envíalo con tu propio nombre.',
  '📣 The changes of {0} now go to {1}. Failures still come here.':
    '📣 Los cambios de {0} ahora van a {1}. Los fallos siguen llegando aquí.',
  'The changes of {0} come here again.': 'Los cambios de {0} vuelven a llegar aquí.',
  '⚠️ I can no longer post in {0} for you, so the changes of {1} come here instead. /sendto sets it up again.':
    '⚠️ Ya no puedo publicar por ti en {0}, así que los cambios de {1} llegarán aquí. Configúralo de nuevo con /sendto.',
  'Posts to {0} are signed as Standard Webhooks, with this secret. I show it only once:':
    'Los envíos a {0} se firman según Standard Webhooks, con este secreto. Solo lo muestro una vez:',
  '🪝 I will post each alert to {0} too, starting with a test. {1} ends that.':
    '🪝 También enviaré cada aviso a {0}, empezando por uno de prueba. {1} lo desactiva.',
  'A webhook has a secret, which I send to you in private. Start a private chat with me, then try again, and not anonymously.':
    'Un webhook tiene un secreto, que te envío en privado. Abre un chat privado conmigo y vuelve a intentarlo, sin modo anónimo.',
  'The webhook is off.': 'El webhook está desactivado.',
  '⚠️ The webhook at {0} is failing. {1} I keep trying each alert for three days.':
    '⚠️ El webhook de {0} está fallando. {1} Reintento cada aviso durante tres días.',
  'It answers with status {0}.': 'Responde con el código {0}.',
  'It does not answer within {0}.': 'No responde en un plazo de {0}.',
  'I cannot unlock its address, so please set it again with /webhook.':
    'No puedo descifrar su dirección; configúrala de nuevo con /webhook.',
  '✅ The webhook at {0} is back.': '✅ El webhook de {0} vuelve a funcionar.',

  // Durations
  '{0} seconds': { one: '{0} segundo', other: '{0} segundos' },
  '{0} days': { one: '{0} día', other: '{0} días' },
  '{0} hours': { one: '{0} hora', other: '{0} horas' },
  '{0} minutes': { one: '{0} minuto', other: '{0} minutos' },
  '{0} milliseconds': { one: '{0} milisegundo', other: '{0} milisegundos' },
  'every day': 'cada día',
  'every hour': 'cada hora',
  'every minute': 'cada minuto',
  'every second': 'cada segundo',
  'every {0}': 'cada {0}',
  'just now': 'hace un momento',
  '{0} ago': 'hace {0}',

  // Failures and advice
  'Check the address, and fix it with /url.': 'Comprueba la dirección y corrígela con /url.',
  'Use /url to watch a smaller page that shows the same thing.':
    'Usa /url para seguir una página más pequeña que muestre lo mismo.',
  'A browser can show it: {0}.': 'Un navegador puede mostrarla: {0}.',
  'That usually passes by itself.': 'Suele arreglarse solo.',
  'The page asks for a login (401).': 'La página pide iniciar sesión (401).',
  'The site refuses me access (403 Forbidden).': 'El sitio me niega el acceso (403 Forbidden).',
  'It may need a login (/header), or turn robots away. A longer interval (/every) can help.':
    'Quizá exija iniciar sesión (/header) o rechace a los bots. Un intervalo más largo (/every) puede ayudar.',
  'The page is not found (404).': 'No se encuentra la página (404).',
  'The page is gone (410).': 'La página ya no existe (410).',
  'The site says that I check too often (429).': 'El sitio dice que lo visito demasiado (429).',
  'I have slowed down. A longer interval (/every) helps too.':
    'Ya bajé el ritmo. Un intervalo más largo (/every) también ayuda.',
  'The site has a server error ({0}).': 'El sitio tiene un error de servidor ({0}).',
  'The site answers with status {0} instead of the page.':
    'El sitio responde con el código {0} en vez de la página.',
  'a feed': 'un feed',
  'a PDF': 'un PDF',
  '{0} is a private or reserved address, and I visit only public ones.':
    '{0} es una dirección privada o reservada, y solo visito las públicas.',
  'Whoever runs this bot can allow it with ALLOW_HOSTS.':
    'Quien gestiona este bot puede permitirla con ALLOW_HOSTS.',
  'The site’s name is not found.': 'No se encuentra el dominio del sitio.',
  'The site cannot be reached: there is no route to it.':
    'No se puede llegar al sitio: no hay ruta hasta él.',
  'The site refused the connection, so it may be down.':
    'El sitio rechazó la conexión; puede que esté caído.',
  'The site timed out: it did not finish answering within {0}.':
    'El sitio tardó demasiado: no llegó una respuesta completa en {0}.',
  'The site’s security certificate has expired.': 'El certificado de seguridad del sitio venció.',
  'The site’s security certificate cannot be trusted.':
    'El certificado de seguridad del sitio no es de confianza.',
  'A secure connection to the site could not be made.':
    'No se pudo establecer una conexión segura con el sitio.',
  'If the site has no https, give its http address with /url.':
    'Si el sitio no tiene https, indica su dirección http con /url.',
  'The site has asked me to stay away for another {0}.': 'El sitio me pidió esperar {0} más.',
  'I will look again after that.': 'Después volveré a revisarlo.',
  'The page redirects more than {0} times.': 'La página redirige más de {0} veces.',
  'The page redirects to something that is not a web page.':
    'La página redirige a algo que no es una página web.',
  'The site’s answer was cut off before its end.':
    'La respuesta del sitio se cortó antes de terminar.',
  'The site’s answer is garbled.': 'La respuesta del sitio es ilegible.',
  'The page is too large: the limit is {0}.': 'La página es demasiado grande: el límite es de {0}.',
  'The page’s markup is nested too deep: the limit is {0} levels.':
    'El código de la página está demasiado anidado: el límite es de {0} niveles.',
  'There is too much text to watch: the limit is {0}.':
    'Hay demasiado texto que seguir: el límite es de {0}.',
  'Pick a part of it with /find.': 'Elige una parte con /find.',
  'The page takes too long to read: the limit is {0}.':
    'Leer la página lleva demasiado tiempo: el límite es de {0}.',
  'Try a simpler /selector, or a smaller page.':
    'Prueba con un /selector más simple o una página más pequeña.',
  'The page takes too much memory to read: the limit is {0} MiB.':
    'Leer la página requiere demasiada memoria: el límite es de {0} MiB.',
  'I cannot read this file: it is damaged, or locked with a password.':
    'No puedo leer este archivo: está dañado o protegido con contraseña.',
  'The file unpacks to too much: the limit is {0}.':
    'El archivo ocupa demasiado al descomprimirlo: el límite es de {0}.',
  'This is JSON, so its selector is a JSONPath such as {0}.':
    'Esto es JSON, así que su selector es un JSONPath, como {0}.',
  'This is not JSON, so its selector is CSS or XPath, such as {0}.':
    'Esto no es JSON, así que su selector es CSS o XPath, como {0}.',
  'This kind of file has no parts to select.':
    'Este tipo de archivo no tiene partes que seleccionar.',
  'Send another with /selector, or watch all of it with {0}.':
    'Envía otro selector con /selector o síguelo todo con {0}.',
  'The site sends an ordinary page where {0} used to be.':
    'El sitio envía una página normal donde antes había {0}.',
  'a file': 'un archivo',
  'If that is permanent, send the address again with /url.':
    'Si va a quedarse así, envía de nuevo la dirección con /url.',
  unknown: 'desconocido',
  'Blocked by a bot check ({0}).': 'Me bloquea un control antibots ({0}).',
  'I do not try to get past those. A longer interval (/every), or the site’s feed, may work.':
    'No intento saltarme esos controles. Puede servir un intervalo más largo (/every) o el feed del sitio.',
  'The site sends me to its login instead of the page.':
    'El sitio me manda a iniciar sesión en vez de mostrar la página.',
  'The page shows only a “loading…” placeholder.': 'La página solo muestra un «cargando…».',
  'The page is empty until its scripts have run.':
    'La página está vacía hasta que se ejecutan sus scripts.',
  'This bot has no browser.': 'Este bot no tiene navegador.',
  'Whoever runs it can install Chromium ({0}) or set CHROMIUM_PATH, and restart it. With Compose, add {1}.':
    'Quien lo gestiona puede instalar Chromium ({0}) o definir CHROMIUM_PATH, y reiniciarlo. Con Compose, hay que añadir {1}.',
  'The browser could not show the page.': 'El navegador no pudo mostrar la página.',
  'This is not a web page, so I cannot take a screenshot of it.':
    'Esto no es una página web, así que no hay nada que capturar.',
  'The Open button shows the file.': 'El botón «Abrir» muestra el archivo.',
  'The page takes too much memory in the browser: the limit is {0} MiB.':
    'La página usa demasiada memoria en el navegador: el límite es de {0} MiB.',
  'This bot’s proxy did not let me through to the site.':
    'El proxy de este bot no me dejó llegar al sitio.',
  'Whoever runs the bot can check HTTP_PROXY and HTTPS_PROXY.':
    'Quien gestiona el bot puede comprobar HTTP_PROXY y HTTPS_PROXY.',
  'I cannot unlock the headers that are saved for this watch.':
    'No puedo descifrar los encabezados guardados para este seguimiento.',
  '{0} is not a valid selector.': '{0} no es un selector válido.',
  'Send another with /selector.': 'Envía otro con /selector.',
  'The selector {0} matches nothing on the page.':
    'El selector {0} no encuentra nada en la página.',
  'Send another with /selector, pick the part by its text with /find, or drop it with {0}.':
    'Envía otro con /selector, elige la parte por su texto con /find o quítalo con {0}.',
  'The page no longer shows a product or its price.':
    'La página ya no muestra un producto o su precio.',
  'To watch it as text instead, send /text.': 'Para seguirla como texto, envía /text.',
  'This kind of file has no parts to pick.': 'Este tipo de archivo no tiene partes que elegir.',
  '/ignore leaves lines out.': 'Con /ignore puedes ignorar líneas.',
  'The page shows no text.': 'La página no muestra texto.',

  // Chat settings and summaries
  '{0}, {1} or {2}': '{0}, {1} o {2}',
  off: 'sin activar',
  'Settings of this chat': 'Ajustes de este chat',
  'Time zone: {0} ({1})': 'Zona horaria: {0} ({1})',
  'Quiet hours: {0}': 'Horas de silencio: {0}',
  'Daily digest: {0}': 'Resumen diario: {0}',
  'Snoozed until {0}': 'Avisos aplazados hasta el {0}',
  'Webhook: {0}': 'Webhook: {0}',
  'Language: {0}': 'Idioma: {0}',
  'Chat id: {0}': 'ID del chat: {0}',
  'Times are in UTC until you set your /timezone.':
    'Las horas van en UTC hasta que indiques tu zona con /timezone.',
  'Where are you? Send a city, a zone or an offset, such as {0}.':
    '¿Dónde estás? Envía una ciudad, una zona o una diferencia horaria, como {0}.',
  'I don’t know a time zone or city called {0}. Try a larger city nearby, or one such as {1}.':
    'No conozco la zona horaria o ciudad {0}. Prueba con una ciudad cercana más grande o algo como {1}.',
  '🕰 Your time zone is {0}, where it is now {1}.': '🕰 Tu zona horaria es {0}, donde ahora es {1}.',
  'An offset does not follow daylight saving; a city does.':
    'Una diferencia fija no se ajusta al horario de verano; una ciudad, sí.',
  'When should I be quiet? Checks go on, and what they find comes as one summary afterwards. Send hours such as {0}.':
    '¿A qué horas guardo silencio? Las revisiones continúan y lo que encuentre llega después en un solo resumen. Envía un horario, como {0}.',
  'I do not understand {0} as quiet hours. Try {1} or {2}.':
    'No entiendo {0} como horas de silencio. Prueba con {1} o {2}.',
  '🌙 Quiet hours are {0}. Checks go on, and one summary follows. A watch marked /urgent still alerts at once.':
    '🌙 Horas de silencio: {0}. Las revisiones continúan y después llega un solo resumen. Con /urgent, un seguimiento avisa sin esperar.',
  '🔔 Quiet hours are off.': '🔔 Las horas de silencio están desactivadas.',
  'At what time should the day’s changes come, in one message? Send a time such as {0}.':
    '¿A qué hora envío los cambios del día, en un solo mensaje? Envía una hora, como {0}.',
  'I do not understand {0} as a time of day. Try {1} or {2}.':
    'No entiendo {0} como hora del día. Prueba con {1} o {2}.',
  '📰 Changes will come in one message a day, if there are any. The next is due on {0}. A watch marked /urgent still alerts at once.':
    '📰 Los cambios, si los hay, llegarán en un solo mensaje al día. El próximo será el {0}. Con /urgent, un seguimiento avisa sin esperar.',
  '🔔 The digest is off.': '🔔 El resumen diario está desactivado.',
  'For how long should I hold all alerts? Send {0} or {1}, for example.':
    '¿Cuánto tiempo aplazo todos los avisos? Envía, por ejemplo, {0} o {1}.',
  'For how long should I hold the alerts of {0}? Send {1} or {2}, for example.':
    '¿Cuánto tiempo aplazo los avisos de {0}? Envía, por ejemplo, {1} o {2}.',
  'I do not understand {0} as a time of up to a year. Try {1} or {2}.':
    'No entiendo {0} como un plazo de hasta un año. Prueba con {1} o {2}.',
  '💤 All alerts but the urgent ones wait until {0}. Checks go on, and one summary follows. To snooze one watch, name it: {1}.':
    '💤 Todos los avisos, salvo los urgentes, esperan hasta el {0}. Las revisiones continúan y después llega un solo resumen. Para aplazar un solo seguimiento, indícalo: {1}.',
  '💤 The alerts of {0} wait until {1}. Checks go on, and one summary follows.':
    '💤 Los avisos de {0} esperan hasta el {1}. Las revisiones continúan y después llega un solo resumen.',
  '🔔 The snooze is over.': '🔔 Los avisos ya no están aplazados.',
  '🚨 {0} is urgent: it alerts even during quiet hours, the digest or the chat’s snooze.':
    '🚨 {0} es urgente: sus avisos se saltan las horas de silencio, el resumen diario y el aplazamiento del chat.',
  '{0} is no longer urgent.': '{0} ya no es urgente.',
  'Which language should I speak?': '¿En qué idioma quieres que hable?',
  'I speak English, Russian and Spanish. Send {0}, {1}, {2} or {3}.':
    'Hablo inglés, ruso y español. Envía {0}, {1}, {2} o {3}.',
  'I will speak English here.': 'Aquí hablaré en español.',
  '⚠️ This erases everything I keep for this chat: {0}, with the history, the saved headers and the settings. {1} /export saves the watches to a file first.':
    '⚠️ Esto borra todo lo que guardo de este chat: {0}, el historial, los encabezados guardados y los ajustes. {1} Antes puedes guardar los seguimientos en un archivo con /export.',
  'It cannot be undone.': 'No se puede deshacer.',
  '🧹 All of this chat’s data is erased. Send me a link to start again.':
    '🧹 Borré todos los datos de este chat. Envíame un enlace para empezar de nuevo.',
  'There were many alerts, so I merged them and left out the steps in between. /history has the latest changes one by one.':
    'Había muchos avisos, así que los uní y omití los pasos intermedios. En /history están los últimos cambios, uno por uno.',
  'Even merged, it was too much to keep, so part of it is left out.':
    'Aun unidos, era demasiado para guardarlo, así que falta una parte.',
  'It changed, and then changed back.': 'Cambió y luego volvió a como estaba.',
  'I could not send this alert of {0} in its usual form. /history has the changes in full.':
    'No pude enviar este aviso de {0} en su forma habitual. En /history están los cambios completos.',
  '⚠️ I could not send an alert of {0} in any form, so I set it aside. If it was a change, /history has it.':
    '⚠️ No pude enviar un aviso de {0} de ninguna forma, así que lo aparté. Si era un cambio, está en /history.',
  '{0} alerts were waiting': {
    one: 'Había {0} aviso en espera',
    other: 'Había {0} avisos en espera',
  },
  'Your digest': 'Tu resumen diario',
  '{0} alerts': { one: '{0} aviso', other: '{0} avisos' },
  '…and {0} more watches': { one: '…y {0} seguimiento más', other: '…y {0} seguimientos más' },

  // Help and the command menu
  'This chat': 'Este chat',
  'Send me a link': 'Envíame un enlace',
  Watches: 'Seguimientos',
  'Show all watches, or search them': 'Ver o buscar tus seguimientos',
  'Watch a page': 'Seguir una página',
  'Check it now': 'Revisarla ahora',
  'Set how often to check': 'Elegir cada cuánto revisar',
  'Show past changes': 'Ver los cambios anteriores',
  'What was seen, and what was held back': 'Qué vi y qué descarté',
  'Rename the watch': 'Renombrar el seguimiento',
  'Change the address': 'Cambiar la dirección',
  'Pause the watch': 'Pausar el seguimiento',
  'Resume the watch': 'Reanudar el seguimiento',
  'Remove the watch': 'Eliminar el seguimiento',
  'Alert only when…: below 300, in stock': 'Avisar solo si…: below 300, in stock',
  'Watch the part that shows some text': 'Seguir la parte que muestra un texto',
  'Show what is ignored, and undo it': 'Ver qué se ignora y deshacerlo',
  'Watch a part by its selector': 'Seguir una parte por su selector',
  'Leave a part of the page out': 'Excluir una parte de la página',
  'Send a picture of the watched part': 'Ver una captura de la parte seguida',
  'Run the page’s scripts: on or off': 'Ejecutar los scripts de la página: on u off',
  'Send a cookie or a token to the site': 'Enviar una cookie o un token al sitio',
  'Hold alerts at night': 'No recibir avisos de noche',
  'Get one message a day': 'Recibir un solo mensaje al día',
  'Hold alerts for a while': 'Aplazar los avisos un tiempo',
  'Send alerts to a group or a channel': 'Enviar los avisos a un grupo o canal',
  'Post alerts to your own server too': 'Enviar los avisos también a tu servidor',
  'Show the settings of this chat': 'Ver los ajustes de este chat',
  'Set your time zone': 'Indicar tu zona horaria',
  'Choose the language': 'Elegir el idioma',
  'Get your watches as a file': 'Recibir tus seguimientos en un archivo',
  'Stop all checks and alerts': 'Detener todas las revisiones y los avisos',
  'Start, or bring the watches back': 'Empezar o reactivar los seguimientos',
  'Erase all of this chat’s data': 'Borrar todos los datos de este chat',
  'How it works': 'Cómo funciona',
  '{0}, and I will tell you when its page changes.': '{0} y te avisaré cuando su página cambie.',

  // Units
  '{0} MiB': '{0} MiB',

  // Noise and ignore rules
  '{0} or {1}': '{0} o {1}',
  'lines with {0}': 'las líneas con {0}',
  'the line {0}': 'la línea {0}',
  'lines that match {0}': 'las líneas que coinciden con {0}',
  ' under {0}': ' debajo de {0}',
  ' at the top': ' al principio',
  'changes in {0}{1}': 'los cambios en {0}{1}',
  '{0} more': '{0} más',
  '{0}. Ignoring {1}': '{0}. Ignoro {1}',
  '{0}. Learned as noise: {1}': '{0}. Considero ruido {1}',
  '{0}. Alerting only on something new': '{0}. Solo aviso si hay algo nuevo',
  'Nothing is ignored in {0}.': 'No ignoro nada en {0}.',
  'Which lines of {0} should I ignore? Send a few words from them, or a {1}.':
    '¿Qué líneas de {0} ignoro? Envía algunas palabras que contengan o un patrón: {1}.',
  '{0} is not a pattern that I can use: it is not valid, is too large, or looks around or back. For example: {1}.':
    'No puedo usar el patrón {0}: no es válido, es demasiado grande o usa lookaround o retrorreferencias. Ejemplos válidos: {1}.',
  'That is too long: the limit is {0} characters. Try {1}.':
    'Es demasiado largo: el límite es de {0} caracteres. Prueba con {1}.',
  'A watch has at most {0} ignore rules. Drop some with /ignored, or watch just one part with /find.':
    'Un seguimiento admite hasta {0} reglas para ignorar. Quita algunas con /ignored o sigue solo una parte con /find.',
  'That would silence this watch completely, so I have not done it. Try /pause, or a longer interval with /every.':
    'Eso silenciaría todo lo que ve este seguimiento, así que no lo hice. Prueba con /pause o alarga el intervalo con /every.',
  'I no longer have that change. /ignore takes the text of the lines to ignore.':
    'Ya no tengo ese cambio. Usa /ignore con el texto de las líneas que quieres ignorar.',
  '🔕 In {0} I will ignore {1}.': '🔕 En {0} ignoraré {1}.',
  'That is {0} lines right now.': {
    one: 'Ahora mismo es {0} línea.',
    other: 'Ahora mismo son {0} líneas.',
  },
  '🔔 Undone. Such changes in {0} will alert again.':
    '🔔 Deshecho. Volveré a avisarte de esos cambios en {0}.',
  'ℹ️ Everything I watch in {0} changes at every check, so I keep alerting each time. A longer interval (/every) or another part (/find) makes it quieter.':
    'ℹ️ Todo lo que sigo en {0} cambia en cada revisión, así que te aviso cada vez. Con un intervalo más largo (/every) u otra parte (/find) habrá menos avisos.',
  '{0} Should I keep alerting, or only when something is new? I stay quiet about these flips until you say.':
    '{0} ¿Te aviso siempre o solo si hay algo nuevo? No avisaré de estas idas y vueltas hasta que me digas.',
  'This page keeps flipping between versions that you have seen.':
    'Esta página va y viene entre versiones que ya viste.',
  '🔕 I will tell you only when {0} shows something new.':
    '🔕 Solo te avisaré cuando {0} muestre algo nuevo.',
  '🔔 I will alert you to every change in {0}.': '🔔 Te avisaré de cada cambio en {0}.',
  'lines only changed places': 'las líneas solo cambiaron de lugar',
  'your rule to ignore {0}': 'tu regla de ignorar {0}',
  'learned noise, {0}': 'considero ruido {0}',
  'you asked to know only when {0}': 'pediste avisos solo si {0}',
  'gone again when I checked a second time': 'ya no estaba en la segunda revisión',
  'a return to a version that you have seen': 'volvió a una versión que ya viste',
  'Held back': 'Cambios descartados',
  'Nothing was held back.': 'No descarté nada.',
  'Something has changed, and I am checking again before I tell you.':
    'Algo cambió y lo estoy revisando otra vez antes de avisarte.',
  'The last check failed, and I am trying again. {0}':
    'La última revisión falló y lo estoy reintentando. {0}',

  // Picking a part
  'Send a few words that you see on {0}, and I will watch the part that shows them.':
    'Envía algunas palabras que veas en {0} y seguiré la parte que las muestra.',
  'Send 1 to {0} characters of the page’s text, as in {1}.':
    'Envía de 1 a {0} caracteres del texto de la página, como en {1}.',
  '{0} appears in several places on {1}. Which should I watch?':
    '{0} aparece en varios lugares de {1}. ¿Cuál sigo?',
  'Which part of {0} should I watch?': '¿Qué parte de {0} sigo?',
  'I do not see {0} on {1}, so nothing was changed. Try fewer words, just as the page has them.':
    'No veo {0} en {1}, así que no cambié nada. Prueba con menos palabras, tal como están en la página.',
  'I do not see {0} on {1}, so I watch its main content instead.':
    'No veo {0} en {1}, así que sigo su contenido principal.',
  '{0} has no separate parts. /find picks a line by its text.':
    '{0} es un solo bloque. Con /find puedes elegir una línea por su texto.',
  'There is nothing wider on {0} than what I watch now.':
    'En {0} no hay una parte más amplia que la que sigo ahora.',
  'There is nothing narrower on {0} than what I watch now.':
    'En {0} no hay una parte más pequeña que la que sigo ahora.',
  'The page may have been redesigned. Is it one of these?':
    'Puede que hayan rediseñado la página. ¿Es una de estas partes?',
  '🔧 {0} has a new layout. I found your part again, and am still watching it.':
    '🔧 {0} tiene un diseño nuevo. Volví a encontrar tu parte y el seguimiento continúa.',

  // Prices and rules
  'Back in stock': 'Disponible de nuevo',
  '{0}, {1}, {2}, {3}, {4}, {5}, {6} or {7}': '{0}, {1}, {2}, {3}, {4}, {5}, {6} o {7}',
  'price unknown': 'precio desconocido',
  'stock unknown': 'disponibilidad desconocida',
  'in stock': 'disponible',
  'out of stock': 'agotado',
  '{0}, the lowest since {1}': '{0}, el mínimo desde el {1}',
  'Still out of stock': 'Sigue agotado',
  'In stock': 'Disponible',
  'Out of stock': 'Agotado',
  'It no longer says whether it is in stock': 'Ya no indica si está disponible',
  'You asked to know when {0}.': 'Pediste un aviso si {0}.',
  'That is already true': 'Eso ya se cumple',
  'Alerts when {0}': 'Te aviso si {0}',
  'It is {0} now.': 'Ahora está en {0}.',
  'I do not understand {0} as a rule. Try {1}.': 'No entiendo {0} como regla. Prueba con {1}.',
  'A watch has at most {0} rules. {1} clears them.':
    'Un seguimiento admite hasta {0} reglas. {1} las quita todas.',
  '{0} can be read in two ways. Which do you mean?':
    '{0} se puede leer de dos formas. ¿A cuál te refieres?',
  'There are no values to draw yet. A chart needs a shop’s page, or a part that is a number (/find).':
    'Aún no hay valores que dibujar. Un gráfico necesita la página de una tienda o una parte que sea un número (/find).',
  '📈 {0}: lowest {1}, highest {2}': '📈 {0}: mínimo {1}, máximo {2}',
  lowest: 'mínimo',
  highest: 'máximo',
  below: 'menos de',
  above: 'más de',

  // Timetables
  'by the cron line {0}': 'según la línea cron {0}',
  'every day at {0}': 'cada día a las {0}',
  'on weekdays at {0}': 'de lunes a viernes a las {0}',
  'on weekends at {0}': 'los fines de semana a las {0}',
  'on {0} at {1}': 'los {0} a las {1}',

  // Import and export
  '{0} watches': { one: '{0} seguimiento', other: '{0} seguimientos' },
  'a changedetection.io backup, the YAML of urlwatch or webchanges, Distill’s JSON, OPML, browser bookmarks, CSV, a list of links, or my own export':
    'una copia de seguridad de changedetection.io, el YAML de urlwatch o webchanges, el JSON de Distill, OPML, marcadores del navegador, CSV, una lista de enlaces o mi propia exportación',
  'That file is too large: the limit is {0}.':
    'Ese archivo es demasiado grande: el límite es de {0}.',
  'That archive unpacks to too much: the limit is {0}.':
    'Ese archivo ocupa demasiado al descomprimirlo: el límite es de {0}.',
  'That file has too many watches: the limit is {0}.':
    'Ese archivo tiene demasiados seguimientos: el límite es de {0}.',
  'That file takes too much time or memory to read. Split it, and send the parts.':
    'Leer ese archivo requiere demasiado tiempo o memoria. Divídelo y envía las partes.',
  'That file is damaged or cut off.': 'Ese archivo está dañado o incompleto.',
  'That file was exported by a newer Pagebell than this one.':
    'Ese archivo se exportó con una versión más reciente de Pagebell.',
  'I found no watches in that file. I can read {0}.':
    'No encuentro seguimientos en ese archivo. Acepto {0}.',
  'It runs a command, and I never do.': 'Ejecuta un comando, y yo nunca lo hago.',
  'It has no web address.': 'No tiene dirección web.',
  'Its address is a template.': 'Su dirección es una plantilla.',
  'I cannot read this entry.': 'No puedo leer esta entrada.',
  'Send me a file: {0}.': 'Envíame un archivo: {0}.',
  '⚠️ I could not get that file from Telegram. Please send it again.':
    '⚠️ No pude obtener ese archivo de Telegram. Envíalo de nuevo.',
  '{0}{1} Nothing was added.': '{0}{1} No añadí nada.',
  '📥 Reading the file…': '📥 Leyendo el archivo…',
  '📥 Adding watches: {0} of {1}…': '📥 Añadiendo seguimientos: {0} de {1}…',
  '📥 Added {0} watches.': {
    one: '📥 Añadí {0} seguimiento.',
    other: '📥 Añadí {0} seguimientos.',
  },
  'I am checking them now, and will write when one changes or fails.':
    'Ahora hago la primera revisión en silencio y te avisaré cuando algo cambie o falle.',
  '{0} were here already.': { one: '{0} ya estaba aquí.', other: '{0} ya estaban aquí.' },
  'The file does not state its encoding, so I guessed {0}. If names look wrong, save it as UTF-8.':
    'El archivo no indica su codificación, así que supuse {0}. Si los nombres se ven mal, guárdalo como UTF-8.',
  'Not added': 'Sin añadir',
  'This chat is at its limit of {0}.': 'Este chat llegó a su límite de {0}.',
  'Added without these settings': 'Añadidos sin estos ajustes',
  'its interval (now {0})': 'su intervalo (ahora {0})',
  'The file below has the whole list.': 'La lista completa está en el archivo de abajo.',
  '📤 {0}. Send this file to any Pagebell bot to bring them in.{1}':
    '📤 {0}. Envía este archivo a cualquier bot Pagebell para importarlo.{1}',
  ' Saved headers are encrypted in it, and work only with this bot, for whoever set them. Keep it as you would a password.':
    ' Los encabezados guardados van cifrados y solo funcionan con este bot, para quien los puso. Cuídalo como una contraseña.',
  'Saved headers open only for whoever set them, for the same site and on the same bot. /header sets new ones.':
    'Los encabezados guardados solo se abren para quien los puso, para el mismo sitio y en el mismo bot. Pon otros con /header.',
  'Your file contained headers or passwords. I keep them encrypted, and have deleted the file from the chat.':
    'Tu archivo contenía encabezados o contraseñas. Los guardo cifrados y borré el archivo del chat.',
  '⚠️ Telegram did not take the file. Am I allowed to send files in this chat?':
    '⚠️ Telegram no aceptó el archivo. ¿Tengo permiso para enviar archivos en este chat?',

  // Watches and alerts
  'The file below has all of it.': 'Está todo en el archivo de abajo.',
  'Its price and stock': 'Su precio y disponibilidad',
  'The page’s main content': 'El contenido principal de la página',
  'All of the JSON': 'Todo el JSON',
  'A feed; I will alert you to new items': 'Un feed (te avisaré de las entradas nuevas)',
  'The text of the PDF': 'El texto del PDF',
  'The whole text': 'Todo el texto',
  'A file; I will tell you when it is replaced': 'Un archivo (te avisaré cuando lo reemplacen)',
  'The part found by {0}': 'La parte encontrada al buscar {0}',
  'The part {0}': 'La parte {0}',
  '(empty for now)': '(nada por ahora)',
  '{0} lines in all': { one: '{0} línea en total', other: '{0} líneas en total' },
  '…and {0} more lines': { one: '…y {0} línea más', other: '…y {0} líneas más' },
  'The whole page': 'Toda la página',
  'without {0}': 'sin {0}',
  'in a browser': 'en un navegador',
  'read as {0}': 'con codificación {0}',
  'with {0}': 'con {0}',
  'with pictures': 'con capturas',
  'I check {0} and write when {1}. {2}': 'Reviso {0} y te aviso si {1}. {2}',
  'It is paused; /resume starts it again. {0}': 'Está en pausa; para reanudar, usa /resume. {0}',
  '👀 Looking at {0}… {1}': '👀 Revisando {0}… {1}',
  '✅ Watching {0}': '✅ Siguiendo {0}',
  '✅ No change in {0}': '✅ Sin cambios en {0}',
  '✅ Checked {0}. The news is below.': '✅ Revisé {0}. Las novedades están abajo.',
  '✅ Checked {0}. It has changed, and the news goes to {1}.':
    '✅ Revisé {0}. Hay cambios y van a {1}.',
  '⚠️ I cannot read {0}': '⚠️ No puedo leer {0}',
  'I keep trying, and will tell you when it works. {0}':
    'Lo seguiré intentando y te avisaré cuando funcione. {0}',
  '{0} lines added': { one: '{0} línea añadida', other: '{0} líneas añadidas' },
  '{0} lines removed': { one: '{0} línea eliminada', other: '{0} líneas eliminadas' },
  '⚠️ {0} is failing': '⚠️ {0} está fallando',
  '✅ {0} is back, after {1}.': '✅ {0} vuelve a funcionar, después de {1}.',
  '🔔 {0} is there now:': '🔔 Ya apareció {0}:',
  '⚠️ I cannot reach any site, so my own network is probably down. I keep trying, and will tell you when it is over.':
    '⚠️ No puedo llegar a ningún sitio, así que mi red debe de estar caída. Lo seguiré intentando y te avisaré cuando vuelva.',
  '✅ My network is back, and the checks go on.': '✅ Mi red volvió y las revisiones continúan.',

  // For admins
  'Messages are parked': 'Hay mensajes apartados',
  'Checks run late': 'Las revisiones van con retraso',
  'The broker has an alarm': 'El broker tiene una alarma',
  'No crawler is running': 'No hay ningún rastreador en marcha',
  'Count: {0}. {1} shows why.': 'Cantidad: {0}. {1} muestra el motivo.',
  'They start {0} after their time. Add crawlers, or lengthen intervals.':
    'Empiezan {0} tarde. Añade rastreadores o alarga los intervalos.',
  'It is short of memory or disk, and all checks wait for it.':
    'Le falta memoria o disco, y todas las revisiones esperan.',
  'No page is checked until one starts.': 'No se revisa ninguna página hasta que arranque uno.',
  '✅ Resolved: {0}.': '✅ Resuelto: {0}.',
  'Chats: {0}. Watches: {1}. Bans: {2}.': 'Chats: {0}. Seguimientos: {1}. Bloqueos: {2}.',
  'Checks due: {0}. Oldest undelivered alert: {1}.':
    'Revisiones pendientes: {0}. Aviso sin entregar más antiguo: {1}.',
  'Crawler lanes: {0}. Queued messages: {1}. Parked: {2}.':
    'Carriles de rastreo: {0}. Mensajes en cola: {1}. Apartados: {2}.',
  'The broker does not answer.': 'El broker no responde.',
  'Send the numeric id of a user or a group.': 'Envía el id numérico de un usuario o un grupo.',
  'An admin cannot be banned.': 'No se puede bloquear a un administrador.',
  '🚫 {0} is banned. Watches stopped: {1}.': '🚫 {0} está bloqueado. Seguimientos detenidos: {1}.',
  '{0} is not banned.': '{0} no está bloqueado.',
  '{0} is no longer banned.': '{0} ya no está bloqueado.',
  'This bot’s owner has blocked you. /forget still erases your data.':
    'El dueño de este bot te ha bloqueado. /forget sigue borrando tus datos.',

  // What was held back
  'only spacing, numbering or the way that something is written':
    'solo espacios, numeración o la forma de escribir algo',
  'only a relative time': 'solo un tiempo relativo',
  'only a clock': 'solo un reloj',
  'only the time of the last update': 'solo la hora de la última actualización',
  'in a menu, a footer or a box of links, outside the content':
    'en un menú, un pie de página o un cuadro de enlaces, fuera del contenido',
  'neither the price nor the stock': 'ni el precio ni las existencias',
  'the same file at another address': 'el mismo archivo en otra dirección',
  'the page is flipping, so I will tell you if this lasts':
    'la página va y viene, así que te avisaré si esto dura',
  'Changed, but held back': 'Cambió, pero no avisé',
  '🔕 Changed, but your rule holds it back: {0}': '🔕 Cambió, pero tu regla lo retiene: {0}',
  '🔕 Changed, but held back: {0}': '🔕 Cambió, pero aún no avisé: {0}',
  '✅ No change worth an alert in {0}': '✅ Sin cambios que merezcan un aviso en {0}',

  // What a watch cannot see
  'The site shows its cookie question instead of the page.':
    'El sitio muestra su pregunta sobre cookies en lugar de la página.',
  'A frame in the page cannot be read ({0}).': 'No puedo leer un marco de la página ({0}).',
  'If it does not matter, {0} leaves it out.': 'Si no importa, {0} lo deja fuera.',
  'ℹ️ Part of this page is a frame from {0}, which this watch does not read.':
    'ℹ️ Parte de esta página es un marco de {0}, que aquí no leo.',
  'ℹ️ Part of this page is drawn by scripts, which this watch does not run.':
    'ℹ️ Parte de esta página la dibujan scripts, que aquí no ejecuto.',
  'ℹ️ This page is a list of products, and I watch only one price on it. As text, I would watch them all.':
    'ℹ️ Esta página es una lista de productos, y solo vigilo un precio. Como texto, los vigilaría todos.',
  'Watch that frame': 'Vigilar ese marco',
  '⏰ Its check is overdue by {0}': '⏰ Su comprobación lleva {0} de retraso',
  '⏰ My check of {0} is overdue by {1}, so I may be missing changes. Either the site has asked me to wait, or I am running behind. Your other watches may be late too.':
    '⏰ Mi comprobación de {0} lleva {1} de retraso, así que puedo estar perdiendo cambios. O el sitio me pidió esperar, o voy atrasado. Tus otras páginas también pueden ir con retraso.',

  // Pre-orders and variants
  'pre-order': 'preventa',
  'Open for pre-order': 'En preventa',
  '│ Variant: {0}': '│ Variante: {0}',

  // States, links, pictures and headings
  available: 'disponible',
  unavailable: 'no disponible',
  booked: 'ocupado',
  'sold out': 'agotado',
  closed: 'cerrado',
  disabled: 'desactivado',
  'crossed out': 'tachado',
  ticked: 'marcado',
  green: 'verde',
  yellow: 'amarillo',
  red: 'rojo',
  unmarked: 'sin marca',
  'Something with no text': 'Algo sin texto',
  '{0} can now be pressed': 'Ya se puede pulsar {0}',
  '{0} can no longer be pressed': 'Ya no se puede pulsar {0}',
  '{0} can now be chosen': 'Ya se puede elegir {0}',
  '{0} can no longer be chosen': 'Ya no se puede elegir {0}',
  '{0} leads to a new file': '{0} lleva a un archivo nuevo',
  '{0} leads to a new address': '{0} lleva a una dirección nueva',
  '{0} is now a link': '{0}: ahora con enlace',
  '{0} is no longer a link': '{0}: ya sin enlace',
  'A new picture: {0}': 'Una imagen nueva: {0}',
  'A picture is gone: {0}': 'Desapareció una imagen: {0}',
  '{0} moved from {1} to {2}': '{0} pasó de {1} a {2}',
  'no heading': 'sin encabezado',
  'Updated: {0}': 'Actualizado: {0}',
  'a day or a time that is over': 'un día o una hora que ya pasó',
  over: 'pasado',

  // Lists
  'an item has rolled off the end': 'un elemento salió por el final',
  'an item was only corrected': 'solo se corrigió un elemento',
  'only a count of comments, views or the like':
    'solo un contador de comentarios, visitas o similares',
  'only a date that follows the calendar': 'solo una fecha que sigue al calendario',
  'only a countdown': 'solo una cuenta atrás',
  'only who is online': 'solo quién está en línea',
  'an old item has another picture': 'un elemento antiguo tiene otra imagen',
  'an item that you have already seen came back': 'volvió un elemento que ya viste',
  Counters: 'Contadores',
  'Menus and side boxes': 'Menús y laterales',
  'Today’s date': 'La fecha de hoy',
  'Update times': 'Hora de actualización',
  Countdowns: 'Cuentas atrás',
  'Who is online': 'Quién está en línea',
  Thumbnails: 'Miniaturas',
  'Relative times': 'Tiempos relativos',
  Clocks: 'Relojes',
  'Past slots': 'Horas pasadas',
  'Address changes': 'Cambios de dirección',
  Corrections: 'Correcciones',
  'Items rolling off': 'Los que salen al final',
  'Returning items': 'Los que vuelven',
  'A list of {0} items': { one: 'Una lista de {0} elemento', other: 'Una lista de {0} elementos' },
  'up to {0} pages': { one: 'hasta {0} página', other: 'hasta {0} páginas' },
  '{0} new': { one: '{0} nuevo', other: '{0} nuevos' },
  '…and {0} more items in the file below.': {
    one: '…y {0} elemento más en el archivo de abajo.',
    other: '…y {0} elementos más en el archivo de abajo.',
  },
  '{0} is back': 'Ha vuelto: {0}',
  '{0} is gone.': 'Ya no está: {0}.',
  '{0} are gone.': 'Ya no están: {0}.',
  'Also: {0}': 'Además. {0}',
  'Every item is new, so I may have missed some. A shorter interval (/every) helps.':
    'Todos los elementos son nuevos, así que puedo haber perdido alguno. Ayuda un intervalo más corto (/every).',
  'Which new items of {0} do you want? Send words, such as {1} or {2}. A comma means “or”.':
    '¿Qué elementos nuevos de {0} quieres? Envía palabras, como {1} o {2}. Una coma significa «o»; también valen «sin» y «menos de».',
  'Of the {0} there now, {1} would have passed.': 'De los {0} que hay ahora, habrían pasado: {1}.',
  'An item that shows no price passes too.': 'Un elemento sin precio también pasa.',
  'I see no list there now, so any new line counts as an item.':
    'Ahora no veo ninguna lista, así que cualquier línea nueva cuenta como elemento.',
  'How many pages of {0} should I read?': '¿Cuántas páginas de {0} debo leer?',
  '{0} is not a number of pages from 1 to {1}. Try {2}.':
    '{0} no es un número de páginas entre 1 y {1}. Prueba con {2}.',
  '🔔 In {0} I will alert on these too: {1}.': '🔔 En {0} también avisaré de esto: {1}.',
  '{0}. Alerting also on: {1}': '{0}. También aviso de: {1}',
  '🔕 Undone. That is noise again in {0}.': '🔕 Deshecho. Eso vuelve a ser ruido en {0}.',
  'New items': 'Elementos nuevos',
  'Only some…': 'Solo algunos…',
  'More pages…': 'Más páginas…',
  'a new item comes': 'llega un elemento nuevo',
  'below {0}': 'por menos de {0}',
  '{0} is now shown': 'Ahora se muestra: {0}',
  '{0} is now hidden': 'Ahora está oculto: {0}',
  'Page {0} of the list is linked, but is not there.':
    'La página {0} de la lista tiene enlace, pero no existe.',
  'If the list has become shorter, read fewer pages with /pages.':
    'Si la lista se ha acortado, lee menos páginas con /pages.',
  'The page is too large to compare with its earlier version.':
    'La página es demasiado grande para compararla con su versión anterior.',
  'Read more pages of a list': 'Leer más páginas de una lista',

  // Steps, bodies, certificates and other ways to fetch
  'Steps or login': 'Pasos o acceso',
  'POST body': 'Cuerpo POST',
  'Trust this certificate': 'Confiar en él',
  'Stop trusting it': 'Dejar de confiar',
  'Try again': 'Reintentar',
  'Fix the address': 'Corregir la dirección',
  'Click, choose or log in before reading': 'Pulsar, elegir o entrar antes de leer',
  'Fetch the page with POST': 'Pedir la página con POST',
  'Accept the site’s own certificate': 'Aceptar el certificado propio del sitio',
  'The text of the document': 'El texto del documento',
  'The cells of every sheet': 'Las celdas de todas las hojas',
  'The calendar’s events': 'Los eventos del calendario',
  'after {0} steps': { one: 'tras {0} paso', other: 'tras {0} pasos' },
  'with a certificate that you trust': 'con un certificado en el que confías',
  'The saved steps, body and headers were for the old site, so I have dropped them.':
    'Los pasos, el cuerpo y las cabeceras guardados eran del sitio anterior, así que los he borrado.',
  'The saved steps, body and headers were set by someone else, so I have dropped them.':
    'Los pasos, el cuerpo y las cabeceras guardados los puso otra persona, así que los he borrado.',
  'What should I send to {0} with POST? Send JSON such as {1}, or form data such as {2}.':
    '¿Qué envío a {0} con POST? Manda un JSON como {1}, o datos de formulario como {2}.',
  'That is neither valid JSON, such as {0}, nor form data, such as {1}.':
    'Eso no es un JSON válido, como {0}, ni datos de formulario, como {1}.',
  'That body is too long: the limit is {0} characters.':
    'Ese cuerpo es demasiado largo: el límite es de {0} caracteres.',
  'I cannot make a date of {0}. Try {1}, {2} or {3}.':
    'No puedo sacar una fecha de {0}. Prueba {1}, {2} o {3}.',
  'That cURL line has a quote that is never closed. Telegram splits a message after 4,096 characters, so leave out some headers, and delete any second part.':
    'Esa línea de cURL tiene una comilla sin cerrar. Telegram parte los mensajes a los 4096 caracteres, así que quita algunas cabeceras y borra la segunda parte, si la hay.',
  'That cURL line must have exactly one address.':
    'Esa línea de cURL debe tener una sola dirección.',
  'I cannot use {0} from that cURL line. I take an address, headers, cookies and a body, for GET or POST.':
    'No puedo usar {0} de esa línea de cURL. Acepto una dirección, cabeceras, cookies y un cuerpo, para GET o POST.',
  'This watch has no certificate problem, so there is nothing to trust.':
    'Esta página no tiene problemas de certificado, así que no hay nada que aceptar.',
  'What should I do on {0} before I read it? Send one step a line, and name things as the page does:':
    '¿Qué hago en {0} antes de leerla? Manda un paso por línea y nombra las cosas como la página:',
  'There are also {0}, {1}, {2} and {3}. I keep what you fill in encrypted, and delete your message.':
    'También hay {0}, {1}, {2} y {3}. Guardo cifrado lo que rellenes y borro tu mensaje.',
  'The steps now:': 'Los pasos actuales:',
  'I do not understand step {0}. Send them all again, one a line, like this:':
    'No entiendo el paso {0}. Mándalos todos otra vez, uno por línea, así:',
  'A watch has at most {0} steps.': 'Puede haber {0} pasos como máximo.',
  'The steps may wait {0} in all. It is better to wait for a text, as in {1}.':
    'Los pasos pueden esperar {0} en total. Es mejor esperar un texto, como en {1}.',
  'Steps need the browser. Drop them first with {0}.':
    'Los pasos necesitan el navegador. Quítalos antes con {0}.',
  '📷 This is where the steps ended.': '📷 Aquí terminaron los pasos.',
  'ℹ️ The site refused my usual request, so I switched to HTTP/1.1, which works.':
    'ℹ️ El sitio rechazó mi petición habitual, así que cambié a HTTP/1.1, que sí funciona.',
  'ℹ️ The site refused my usual request, so I switched to a browser, which works.':
    'ℹ️ El sitio rechazó mi petición habitual, así que cambié a un navegador, que sí funciona.',
  'ℹ️ This page shows its content only in a browser, so I switched to one.':
    'ℹ️ Esta página solo muestra su contenido en un navegador, así que cambié a uno.',
  'Fetched over HTTP/1.1.': 'La pido por HTTP/1.1.',
  'Fetched with a browser.': 'La pido con un navegador.',
  'ℹ️ I now read this page in another way, and see other parts of it.':
    'ℹ️ Ahora leo esta página de otra forma y veo otras partes de ella.',
  'These lines differ from before. The switch or the site may be the cause:':
    'Estas líneas son distintas de las de antes. La causa puede ser el cambio de método o el propio sitio:',
  'Let me log in with /steps, or give me a cookie or a token with /header.':
    'Déjame entrar con /steps, o dame una cookie o un token con /header.',
  'The site’s security certificate is no longer the one that you trusted.':
    'El certificado del sitio ya no es aquel en el que confiaste.',
  'If you know that it is the site’s own, /trust accepts it for this watch. Its SHA-256 is {0}.':
    'Si sabes que es del propio sitio, /trust lo acepta para esta página. Su SHA-256 es {0}.',
  'I do not see that on the page.': 'No lo veo en la página.',
  'There is no such option.': 'No existe esa opción.',
  'It is disabled, covered, or not that kind of element.':
    'Está desactivado, tapado o no es ese tipo de elemento.',
  'The site answered with status {0}.': 'El sitio respondió con el código {0}.',
  'The next page did not load.': 'La página siguiente no se cargó.',
  'The steps before it took too long.': 'Los pasos anteriores tardaron demasiado.',
  'Step {0}, {1}, failed. {2}': 'El paso {0}, {1}, falló. {2}',
  'Send new ones with /steps.': 'Manda otros con /steps.',
  'The site did not accept the login.': 'El sitio no aceptó el inicio de sesión.',
  'I will not send that password again by myself, so that your account is not locked. Send new /steps, or tap Try again.':
    'No volveré a enviar esa contraseña por mi cuenta, para que no te bloqueen. Manda otros /steps, o pulsa Reintentar.',
  'Tell me what to click with /steps, or send me the cookie that it sets with /header.':
    'Dime qué pulsar con /steps, o mándame con /header la cookie que crea.',
  'A browser got no further.': 'Con un navegador tampoco funcionó.',
  'Send them again with /header, or drop them with {0}. Any steps or body must be sent again too.':
    'Mándalas otra vez con /header, o quítalas con {0}. Los pasos y el cuerpo también hay que mandarlos de nuevo.',
  'It uses a method other than GET or POST, or a body that I cannot send.':
    'Usa un método que no es GET ni POST, o un cuerpo que no puedo enviar.',

  // Wishes, tags, parts and the language model
  'Above…': 'Por encima de…',
  'Drops by…': 'Baja un…',
  'Text appears…': 'Aparece un texto…',
  'Text goes away…': 'Desaparece un texto…',
  'Tell me when this goes away': 'Avísame si desaparece',
  'Tell me when available': 'Avísame cuando haya',
  Tag: 'Etiqueta',
  'Change all…': 'Cambiar todas…',
  'The page before': 'La página antes',
  'The page after': 'La página después',
  'Fewer pages…': 'Menos páginas…',
  'Leave out frames': 'Omitir los marcos',
  'Use the language model': 'Usar el modelo',
  'Don’t use the model': 'No usar el modelo',
  '🕘 {0}, before the change of {1}:': '🕘 {0}, antes del cambio del {1}:',
  '🕘 {0}, as it was on {1}:': '🕘 {0}, tal como estaba el {1}:',
  'there is news about the availability of {0}': 'hay novedades sobre la disponibilidad de {0}',
  'there is news about availability': 'hay novedades sobre la disponibilidad',
  'a change fits {0}': 'un cambio encaja con {0}',
  'Tag the watch': 'Poner una etiqueta',
  'What to alert on': 'De qué avisar',
  'Show a price chart': 'Ver un gráfico del precio',
  'Pick a table, a list or a section': 'Elegir una tabla, una lista o una sección',
  'Ignore lines with some text': 'Ignorar las líneas con cierto texto',
  'Use the language model: on or off': 'Usar el modelo de lenguaje: on u off',
  'Hard-to-reach pages': 'Páginas difíciles',
  'Fix unreadable characters': 'Corregir caracteres ilegibles',
  'When and where': 'Cuándo y dónde',
  'Always alert at once for this watch': 'Avisar siempre al momento',
  'Import watches from another tool': 'Importar desde otra herramienta',
  'A command acts on the watch that you reply to, or on the one you added or opened last. You can also name watches: {0}, {1}, {2} or {3}.':
    'Un comando actúa sobre la vigilancia a la que respondes, o sobre la última que añadiste o abriste. También puedes nombrarlas: {0}, {1}, {2} o {3}.',
  'You can say what you want in your own words, with the link or after it:':
    'Puedes decir lo que quieres con tus palabras, junto al enlace o después:',
  'tell me when it is under 300': 'avísame cuando baje de 300',
  'Rust jobs but not senior ones': 'empleos de Rust pero no senior',
  'check every 5 minutes': 'revisa cada 5 minutos',
  '/list shows your watches, each with buttons for its settings. Tap a topic for more commands.':
    '/list muestra tus vigilancias, cada una con botones de ajustes. Toca un tema para ver más comandos.',
  '👀 Checking {0}. I will write if one has changed or fails.':
    '👀 Revisando {0}. Te escribiré si alguna ha cambiado o falla.',
  '⏸ Paused {0}:': '⏸ En pausa, {0}:',
  '▶️ Resumed {0}:': '▶️ He reanudado {0}:',
  '🏷 Changed the tags of {0}:': '🏷 He cambiado las etiquetas de {0}:',
  '🏷 {0} has no tags.': '🏷 {0} no tiene etiquetas.',
  'Which tag for {0}? Send a word, such as {1}.':
    '¿Qué etiqueta le pongo a {0}? Envía una palabra, como {1}.',
  'A tag is made of letters and digits, as in {0}.':
    'Una etiqueta lleva letras y cifras, como en {0}.',
  'A watch has at most {0} tags. {1} clears them.':
    'Una vigilancia tiene como máximo {0} etiquetas. {1} las quita.',
  '↩️ Undone.': '↩️ Deshecho.',
  'That can no longer be undone. /list shows your watches.':
    'Eso ya no se puede deshacer. /list muestra tus vigilancias.',
  'the language model found that it does not fit your rule ({0})':
    'el modelo de lenguaje consideró que no encaja con tu regla ({0})',
  'Table of {0} rows': { one: 'Tabla de {0} fila', other: 'Tabla de {0} filas' },
  'List of {0}': { one: 'Lista de {0}', other: 'Lista de {0}' },
  '🎯 I will alert you when {0}.': '🎯 Te avisaré si {0}.',
  'When {0}': 'Si {0}',
  'When should I alert you about {0}? Tap one, or say it in your own words.':
    '¿Cuándo te aviso de {0}? Toca una opción o dilo con tus palabras.',
  'Below which price should I alert you about {0}? Send a number, such as {1}.':
    '¿Por debajo de qué precio te aviso de {0}? Envía un número, como {1}.',
  'Above which number should I alert you about {0}? Send one, such as {1}.':
    '¿Por encima de qué número te aviso de {0}? Envía uno, como {1}.',
  'By how much should the price of {0} drop? Tap one, or send a percentage.':
    '¿Cuánto debe bajar el precio de {0}? Toca una opción o envía un porcentaje.',
  'Which text are you waiting for on {0}? Send it as the page would write it.':
    '¿Qué texto esperas en {0}? Envíalo como lo escribiría la página.',
  'Which text should go away from {0}? Send it as the page writes it.':
    '¿Qué texto debe desaparecer de {0}? Envíalo como lo escribe la página.',
  'That rule is too long: the limit is {0} characters.':
    'Esa regla es demasiado larga: el límite es de {0} caracteres.',
  'The section {0}': 'La sección {0}',
  '{0} lines edited': { one: '{0} línea editada', other: '{0} líneas editadas' },
  'I’m not sure what you mean. Is it one of these? Until you tap one, nothing changes.':
    'No sé bien qué quieres decir. ¿Es alguna de estas? Hasta que toques una, nada cambia.',
  'I didn’t understand what you want to be told, so I will alert you to every change in {0}.':
    'No he entendido de qué quieres que te avise, así que te avisaré de cada cambio en {0}.',
  'It says {0} now.': 'Ahora dice {0}.',
  '🤖 This bot sends the changed text of pages to a language model that its owner runs or rents. /model turns that off for a watch.':
    '🤖 Este bot envía el texto que cambia en las páginas a un modelo de lenguaje que su dueño aloja o contrata. /model lo desactiva para una vigilancia.',
  '🤖 A language model judges each change, so the changed text of this page goes to the model that this bot’s owner runs or rents. When in doubt, I alert you. /why shows what it held back.':
    '🤖 Un modelo de lenguaje juzga cada cambio, así que el texto que cambia en esta página va al modelo que el dueño del bot aloja o contrata. En caso de duda, te aviso. /why muestra lo que retuvo.',
  '🤖 This page needs your login or headers, so none of its text goes to the owner’s language model unless you agree. Until then, I alert you to every change.':
    '🤖 Esta página necesita tu acceso o tus cabeceras, así que su texto no va al modelo de lenguaje del dueño sin tu permiso. Mientras tanto, te aviso de cada cambio.',
  '🤖 The language model is off for this watch, so I alert you to every change.':
    '🤖 El modelo de lenguaje está desactivado en esta vigilancia, así que te aviso de cada cambio.',
  '🤖 Model’s summary: {0}': '🤖 Resumen del modelo: {0}',
  '🤖 The model did not judge this change, so it may not fit your rule.':
    '🤖 El modelo no juzgó este cambio, así que puede no encajar con tu regla.',
  'May the changed text of {0} go to the language model of this bot’s owner? It sums up long changes, and judges rules in your own words.':
    '¿Puede ir el texto que cambia en {0} al modelo de lenguaje del dueño del bot? Resume los cambios largos y juzga las reglas escritas con tus palabras.',
  '🤖 The changed text of {0} now goes to the language model of this bot’s owner.':
    '🤖 El texto que cambia en {0} va ahora al modelo de lenguaje del dueño del bot.',
  '🤖 Nothing from {0} goes to the language model.': '🤖 Nada de {0} va al modelo de lenguaje.',
  'This bot has no language model. Its owner can set one up with LLM_URL.':
    'Este bot no tiene modelo de lenguaje. Su dueño puede configurar uno con LLM_URL.',
  'Only the person who set this watch’s login or headers can agree to that.':
    'Solo puede aceptarlo quien puso el acceso o las cabeceras de esta vigilancia.',

  // Wishes and many watches
  'The earlier rules are off now. Undo brings them back.':
    'Las reglas anteriores quedan desactivadas. Deshacer las recupera.',
  'I cannot tell now whether it is in stock, so I may alert you to other changes too.':
    'Ahora no puedo saber si hay existencias, así que puede que te avise también de otros cambios.',
  'I see no single number there now, so I go by the prices in the text. /find picks the part that has it.':
    'Ahora no veo ahí un único número, así que me guío por los precios del texto. /find elige la parte que lo tiene.',
  '↩️ Undone for only {0} of {1}. The others have been changed or removed since. /list shows how they stand.':
    '↩️ Deshecho solo en {0} de {1}. Las demás se han cambiado o eliminado desde entonces. /list muestra cómo están.',
  // The web app, the API, pictures and outlets
  'Stop comparing pictures': 'No comparar imágenes',
  'Compare pictures': 'Comparar imágenes',
  'Open the web app': 'Abrir la aplicación',
  '{0}, {1}, {2} or {3}': '{0}, {1}, {2} o {3}',
  'Send an address, and I will also post each alert of this chat to it, as signed JSON. For one of those services, add {0} after the address.':
    'Envía una dirección y también mandaré allí cada aviso de este chat, como JSON firmado. Para uno de estos servicios, añade {0} tras la dirección.',
  'After the address I understand only {0}.': 'Tras la dirección solo entiendo {0}.',
  'That looks like an address of {0}, which needs its own format.':
    'Parece una dirección de {0}, que necesita su propio formato.',
  'Post for {0}': 'Formato de {0}',
  'This is a test from Pagebell. Alerts will come here.':
    'Esto es una prueba de Pagebell. Los avisos llegarán aquí.',
  '🖼 Before and after, with what changed in red boxes.':
    '🖼 Antes y después, con los cambios en recuadros rojos.',
  'Also compare pictures: on or off': 'Comparar también imágenes: on u off',
  'Make a key for the API': 'Crear una clave para la API',
  'Get the changes as a feed': 'Recibir los cambios como feed',
  'a part of the picture that moves by itself': 'una parte de la imagen que se mueve sola',
  '📷 The same parts on the page. Tap a number.':
    '📷 Las mismas partes en la página. Toca un número.',
  'Should I also compare pictures of {0}? That is for seat maps, charts and menus that are images.':
    '¿Comparo también imágenes de {0}? Sirve para planos de asientos, gráficos y menús que son imágenes.',
  'also as a picture': 'también como imagen',
  'Send /web to the bot for a link that signs you in.':
    'Envía /web al bot para recibir un enlace de acceso.',
  'That link has been used, or is too old.': 'Ese enlace ya se ha usado o ha caducado.',
  'The bot does not answer. Check your connection.': 'El bot no responde. Comprueba tu conexión.',
  'Loading…': 'Cargando…',
  'Sign out': 'Salir',
  Close: 'Cerrar',
  Save: 'Guardar',
  'Saved.': 'Guardado.',
  Add: 'Añadir',
  'Show more': 'Mostrar más',
  'Paste a link to watch': 'Pega un enlace',
  'No watches yet. Paste a link above, and I will tell you when its page changes.':
    'Aún no vigilas nada. Pega un enlace arriba y te avisaré cuando su página cambie.',
  'No watch matches.': 'No hay coincidencias.',
  Select: 'Seleccionar',
  'Select all': 'Marcar todo',
  Selected: 'Selección',
  'Checking…': 'Comprobando…',
  'Removed.': 'Eliminado.',
  Watching: 'Vigilando',
  'Not checked yet': 'Aún sin comprobar',
  Paused: 'En pausa',
  Stopped: 'Detenido',
  Changed: 'Cambió',
  Checked: 'Comprobado',
  'Sold out': 'Agotado',
  Now: 'Ahora',
  Compare: 'Comparar',
  Pick: 'Elegir',
  'No changes yet.': 'Aún no hay cambios.',
  'Only the start of this change is shown.': 'Solo se muestra el principio de este cambio.',
  'Side by side': 'Lado a lado',
  'The page before and after': 'La página antes y después',
  Items: 'Elementos',
  'Watched text': 'Texto vigilado',
  From: 'Desde',
  To: 'Hasta',
  'The oldest version': 'La versión más antigua',
  'Versions are here once the page has changed.':
    'Las versiones aparecerán cuando la página cambie.',
  'Show the lines that are the same': 'Mostrar las líneas iguales',
  'These two versions are the same.': 'Estas dos versiones son iguales.',
  'Reading the page…': 'Leyendo la página…',
  'Taking a picture…': 'Haciendo una captura…',
  'Tap the part of the page that you care about.': 'Toca la parte de la página que te interesa.',
  Picture: 'Imagen',
  Outline: 'Esquema',
  Lines: 'Líneas',
  'Watch this': 'Vigilar esto',
  'Put back': 'Volver a incluir',
  Name: 'Nombre',
  'Such as 15m, 6h or weekdays 9:00': 'Por ejemplo, 15m, 6h o lunes 9:00',
  Tags: 'Etiquetas',
  'Urgent: alert at once, even in quiet hours':
    'Urgente: avisar al momento, incluso en horas de silencio',
  'Such as “below 300” or “back in stock”': 'Por ejemplo, «menos de 300»',
  'A text in the lines to ignore': 'Un texto de esas líneas',
  'Left out': 'Excluido',
  'Make an Atom feed': 'Crear un feed Atom',
  'This bot has no web app or API. Its owner can turn them on with WEB_PORT.':
    'Este bot no tiene aplicación web ni API. Su dueño puede activarlas con WEB_PORT.',
  'I can send that only to you. Open a private chat with me, press Start, and ask here again under your own name.':
    'Eso solo puedo enviártelo a ti. Abre un chat privado conmigo, pulsa Iniciar y vuelve a pedirlo aquí con tu propio nombre.',
  '🔑 I have sent it to you in private.': '🔑 Te lo he enviado en privado.',
  '🔒 Revoked. It stops working now.': '🔒 Revocado. Deja de funcionar ahora.',
  '🌐 This link opens your watches in a browser. It works once, for {0}:\n{1}\n\n{2} signs every browser out.':
    '🌐 Este enlace abre tus vigilancias en un navegador. Sirve una vez, durante {0}:\n{1}\n\n{2} cierra la sesión en todos los navegadores.',
  '🔑 This chat’s API key. I show it only once:\n{0}\n\nWhoever has it can read and change these watches. The routes are in {1}.':
    '🔑 La clave de API de este chat. Solo la muestro una vez:\n{0}\n\nQuien la tenga puede leer y cambiar estas vigilancias. Las rutas están en {1}.',
  '🔑 This chat has an API key, which I cannot show again. A new one ends the old one.':
    '🔑 Este chat tiene una clave de API, que no puedo volver a mostrar. Una nueva anula la anterior.',
  'Make a new key': 'Crear otra clave',
  'Revoke the key': 'Revocar la clave',
  'A feed is for all watches, one watch or a tag: {0}, {1} or {2}.':
    'Un feed es de todas las vigilancias, de una o de una etiqueta: {0}, {1} o {2}.',
  '📰 Give this address to your feed reader:\n{0}\n\nWhoever has it can read these changes. {1} ends all such addresses.':
    '📰 Dale esta dirección a tu lector de feeds:\n{0}\n\nQuien la tenga puede leer estos cambios. {1} anula todas esas direcciones.',
  'It looks different in {0} places.': {
    one: 'Se ve distinto en {0} lugar.',
    other: 'Se ve distinto en {0} lugares.',
  },

  // Rules in the API
  '{0} could mean: {1}. Write it as {2}, {3} or {4}.':
    '{0} puede significar: {1}. Escríbelo como {2}, {3} o {4}.',

  // Long pictures
  'ℹ️ This is too long for one picture, so further down I compare only its text. Pick the part whose look matters.':
    'ℹ️ Esto no cabe en una sola imagen, así que más abajo solo comparo el texto. Elige la parte cuyo aspecto importa.',

  // A rule that waits for a number
  'I see no number there now, so this rule waits for one. /find picks the part that has it.':
    'Ahora no veo ahí ningún número, así que esta regla lo espera. /find elige la parte que lo tiene.',

  // Regions and proxies
  'Region or proxy': 'Región o proxy',
  Directly: 'Directamente',
  'Fetch through a region or a proxy': 'Cargar a través de una región o un proxy',
  'via {0}': 'a través de {0}',
  '✅ {0} is back, after {1}. I am checking the watches that go through it again.':
    '✅ {0} vuelve a funcionar, tras {1}. Reanudo las comprobaciones que pasan por ahí.',
  'Through which region or proxy should I fetch {0}? A page may differ from there, so I will start from what it shows then.':
    '¿A través de qué región o proxy cargo {0}? Una página puede ser distinta desde allí, así que partiré de lo que muestre entonces.',
  'This bot has no regions or proxies. Whoever runs it can add them with REGIONS or PROXIES.':
    'Este bot no tiene regiones ni proxies. Quien lo gestiona puede añadirlos con REGIONS o PROXIES.',
  'There is no region or proxy called {0}. Choose from {1}, or send {2}.':
    'No hay ninguna región ni proxy con el nombre {0}. Elige entre {1}, o envía {2}.',
  '🌍 I now fetch {0} via {1}:': '🌍 Ahora cargo {0} a través de {1}:',
  '🌍 I now fetch {0} directly:': '🌍 Ahora cargo {0} directamente:',
  'The site may answer from another place: try /via.':
    'Puede que el sitio responda desde otro lugar: prueba /via.',
  'The proxy {0} did not let me through to the site.': 'El proxy {0} no me dejó llegar al sitio.',
  'Choose another with /via, or ask whoever runs the bot to check it.':
    'Elige otro con /via, o pide a quien gestiona el bot que lo revise.',
  'This bot no longer has a region or a proxy called {0}.':
    'Este bot ya no tiene una región ni un proxy con el nombre {0}.',
  'Choose another with /via, or send {0}.': 'Elige otro con /via, o envía {0}.',
  'My crawlers in the region {0} are offline.':
    'Mis rastreadores de la región {0} están desconectados.',
  'All watches that go through it wait until they return. To fetch a page another way, send /via.':
    'Todas las comprobaciones que pasan por ella esperan a que vuelvan. Con /via puedes elegir otro camino.',
  'The site withholds the page for legal reasons (451).':
    'El sitio no muestra la página por motivos legales (451).',
  '⚠️ I cannot check the watches that go through {0}':
    '⚠️ No puedo comprobar las páginas que pasan por {0}',
};

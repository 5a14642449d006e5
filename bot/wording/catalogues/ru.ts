// These translations are model-made, and no native speaker has reviewed them.
// Durations, ignore rules and import formats are in the accusative, so each phrase that takes one
// must govern that case. Conditions are in the present tense, and follow «если».
import type { Catalogue } from './catalogue.js';

export const ru: Catalogue = {
  // Headers, encodings, the browser and pictures
  'Send a header for {0}, such as {1}, or {2} to drop them all. I will keep it encrypted, and delete your message.':
    'Пришлите заголовок для {0}, например {1}, или {2}, чтобы удалить все. Я сохраню его в зашифрованном виде, а ваше сообщение удалю.',
  'That is not a header: it needs a name, a colon and a value in plain ASCII, as in {0}.':
    'Это не заголовок: нужны имя, двоеточие и значение, всё в ASCII. Например: {0}.',
  '{0} belongs to the connection, and cannot be set. For example: {1}.':
    '{0} — служебный заголовок соединения, его задать нельзя. Пример подходящего: {1}.',
  'A watch has at most {0} headers. {1} drops them all.':
    'У наблюдения может быть не больше {0} заголовков. Удалить все: {1}.',
  'The saved headers were for the old site, so I have dropped them. /header sets new ones.':
    'Сохранённые заголовки были для прежнего сайта, поэтому удалены. Задать новые: /header.',
  'The saved headers were set by someone else, so I have dropped them. /header sets new ones.':
    'Сохранённые заголовки задал кто-то другой, поэтому они удалены. Задать новые: /header.',
  '⚠️ Your message contains a secret, and I could not delete it. Please delete it yourself.':
    '⚠️ В вашем сообщении секретные данные, а удалить его не получилось. Пожалуйста, удалите его сами.',
  'Which encoding is {0} in? Send one such as {1}, or {2}.':
    'Какая кодировка у {0}? Пришлите название, например {1}, или {2}.',
  'I don’t know an encoding called {0}. Try {1}, {2} or {3}.':
    'Не знаю кодировки {0}. Попробуйте {1}, {2} или {3}.',
  'The page does not state its encoding, so I guessed {0}. If letters look wrong, use /encoding.':
    'Кодировка на странице не указана, похоже на {0}. Если буквы выглядят странно, поможет /encoding.',
  'Should I open {0} in a browser, so that its scripts run? Send {1} or {2}.':
    'Открывать {0} в браузере, чтобы работали скрипты? Пришлите {1} или {2}.',
  'Send {0} or {1}.': 'Пришлите {0} или {1}.',
  '📷 Taking a picture of {0}…': '📷 Делаю скриншот {0}…',
  '⚠️ I could not take a picture of {0}': '⚠️ Не удалось сделать скриншот {0}',
  '⚠️ Telegram did not take the picture. Am I allowed to send photos in this chat?':
    '⚠️ Telegram не принял скриншот. Мне разрешено отправлять фото в этот чат?',
  '📷 A picture will follow each alert of {0}.':
    '📷 Уведомления для {0} будут приходить со скриншотом.',
  'Alerts of {0} will come without pictures.':
    'Уведомления для {0} будут приходить без скриншотов.',

  // Buttons
  Open: 'Открыть',
  Settings: 'Настройки',
  'Settings {0}': 'Настройки {0}',
  'Chat settings': 'Настройки чата',
  'Check now': 'Проверить сейчас',
  Pause: 'Пауза',
  Resume: 'Возобновить',
  Interval: 'Интервал',
  Rename: 'Переименовать',
  Selector: 'Селектор',
  Address: 'Адрес',
  Remove: 'Удалить',
  'All watches': 'Все наблюдения',
  Search: 'Поиск',
  'What to watch ›': 'За чем следить ›',
  'Alerts ›': 'Уведомления ›',
  'More ›': 'Ещё ›',
  'Any change': 'Любое изменение',
  'Price drops': 'Снижение цены',
  'Below…': 'Ниже…',
  'A line is added': 'Новая строка',
  'Watch as text': 'Следить за текстом',
  'Watch the price': 'Следить за ценой',
  'Alert when…': 'Уведомлять, если…',
  Chart: 'График',
  'Values as CSV': 'Значения в CSV',
  'Find text': 'Найти текст',
  'Pick a part': 'Выбрать часть',
  'Whole page': 'Вся страница',
  'Main content': 'Основное содержимое',
  Wider: 'Расширить',
  Narrower: 'Сузить',
  'Why so quiet?': 'Почему тихо?',
  History: 'История',
  'Ignore lines': 'Игнорировать строки',
  'Ignore such changes': 'Игнорировать такое',
  Undo: 'Отменить',
  'Undo {0}': 'Отменить {0}',
  '{0} more…': 'Ещё {0}…',
  'Keep alerting': 'Уведомлять всегда',
  'Only something new': 'Только о новом',
  '‹ Back': '‹ Назад',
  Cancel: 'Отмена',
  'Turn off': 'Выключить',
  Automatic: 'Автоматически',
  'Leave out': 'Исключить часть',
  'Cookie or token': 'Cookie или токен',
  Encoding: 'Кодировка',
  'Use a browser': 'Через браузер',
  'Use no browser': 'Без браузера',
  Screenshot: 'Скриншот',
  'No pictures with alerts': 'Без скриншотов',
  'Pictures with alerts': 'Со скриншотами',
  'Watch its feed instead': 'Следить за лентой',
  '‹ Previous': '‹ Назад',
  'Next ›': 'Дальше ›',
  '‹ Newer': '‹ Новее',
  'Older ›': 'Старее ›',
  'Not urgent': 'Снять срочность',
  'Mark as urgent': 'Сделать срочным',
  Snooze: 'Отложить',
  'End the snooze': 'Снять отсрочку',
  'Send to…': 'Отправлять в…',
  'Time zone': 'Часовой пояс',
  'Quiet hours': 'Тихие часы',
  'Daily digest': 'Дайджест за день',
  Language: 'Язык',
  Webhook: 'Вебхук',
  Import: 'Импорт',
  Export: 'Экспорт',
  'Erase my data': 'Стереть мои данные',
  'Yes, erase everything': 'Да, стереть всё',

  // The card, the list and the history
  'Watching, {0}': 'Слежу, проверка {0}',
  'Waiting for the first reading, then {0}': 'Жду первой проверки, дальше — {0}',
  '{0} (set to {1})': '{0} (расписание: {1})',
  Failing: 'Сбой',
  'Paused (set to {0})': 'На паузе (расписание: {0})',
  'Stopped; /start brings it back': 'Остановлено. Запустить снова: /start',
  'in {0}': 'через {0}',
  'Last check: {0}': 'Последняя проверка: {0}',
  'Last change: {0}': 'Последнее изменение: {0}',
  'none yet': 'пока не было',
  'Next check: {0}': 'Следующая проверка: {0}',
  now: 'сейчас',
  '🚨 Urgent: it alerts even during quiet hours, the digest or the chat’s snooze':
    '🚨 Срочное: уведомления приходят сразу, несмотря на тихие часы, дайджест и отсрочку в чате',
  '🌙 Alerts wait until {0}': '🌙 Уведомления ждут до {0}',
  '{0} alerts are waiting': {
    one: '{0} уведомление ждёт отправки',
    few: '{0} уведомления ждут отправки',
    many: '{0} уведомлений ждут отправки',
  },
  '📣 Changes go to {0}': '📣 Изменения отправляю в {0}',
  paused: 'на паузе',
  failing: 'сбой',
  'You have no watches yet. Send me a link to start one.':
    'Наблюдений пока нет. Пришлите мне ссылку, чтобы добавить первое.',
  'Send a word from the name or the address of the watch.':
    'Пришлите слово из названия или адреса наблюдения.',
  'No watch matches {0}.': 'По запросу {0} наблюдений не нашлось.',
  'found by {0}': 'по запросу {0}',
  '{0} failing': '{0} со сбоем',
  'page {0} of {1}': 'стр. {0} из {1}',
  'There are no past changes of {0} to show.': 'В истории {0} изменений нет.',
  'I no longer have that change. /history shows the ones that I keep.':
    'Этого изменения у меня уже нет. Те, что сохранились, — в /history.',
  '{0} changes': { one: '{0} изменение', few: '{0} изменения', many: '{0} изменений' },

  // Conditions
  'it is below {0}': 'значение ниже {0}',
  'it is above {0}': 'значение выше {0}',
  'it drops': 'значение снижается',
  'it drops {0}%': 'значение снижается на {0}%',
  '{0} appears': 'появляется текст {0}',
  '{0} disappears': 'исчезает текст {0}',
  'it is in stock': 'товар в наличии',
  'a line is added': 'появляется новая строка',
  'it changes': 'что-то меняется',
  '{0}, or {1}': '{0}, или {1}',

  // Greetings, questions, confirmations and errors
  '{0}, {1} or, for JSON, {2}': '{0}, {1} или, для JSON, {2}',
  'I watch web pages and tell you what changed: the visa slot, the price drop, the new job post. Send me a link to begin.':
    'Я слежу за веб-страницами и сообщаю, что изменилось: открылась запись на визу, упала цена, появилась вакансия. Чтобы начать, пришлите мне ссылку.',
  'I watch web pages and tell you what changed.':
    'Я слежу за веб-страницами и сообщаю, что изменилось.',
  '👋 I watch web pages and tell you what changed: the visa slot, the price drop, the new job post.':
    '👋 Я слежу за веб-страницами и сообщаю, что изменилось: открылась запись на визу, упала цена, появилась вакансия.',
  '{0} to begin. /help shows what else I can do.': '{0}, чтобы начать. Что ещё я умею — в /help.',
  '👋 I watch web pages and tell this group what changed. An admin can add one with {0}.':
    '👋 Я слежу за веб-страницами и сообщаю этой группе, что изменилось. Администратор может добавить страницу так: {0}.',
  '👋 Welcome back. You have {0}: see /list, or send me another link.':
    '👋 С возвращением! У вас {0}: откройте /list или пришлите ещё ссылку.',
  '⏹ Stopped: no more checks or alerts. Your watches are kept, and /start brings them back.':
    '⏹ Остановлено: проверок и уведомлений больше не будет. Наблюдения сохранены, /start запустит их снова.',
  'I am stopped in this chat. Send /start first, then try again.':
    'В этом чате моя работа остановлена. Отправьте /start и попробуйте ещё раз.',
  'Which page should I watch? Send its link.': 'За какой страницей следить? Пришлите ссылку.',
  'Send the new link for {0}.': 'Пришлите новую ссылку для {0}.',
  'Which part of {0}? Send a selector such as {1}, or {2} for its main content.':
    'За какой частью {0} следить? Пришлите селектор, например {1}, или {2}, чтобы следить за основным содержимым.',
  'What should I leave out of {0}? Send a selector such as {1}, or {2} to leave out nothing.':
    'Что исключить из {0}? Пришлите селектор, например {1}, или {2}, чтобы ничего не исключать.',
  'How often should I check {0}? Tap one, or send your own: {1}, {2}, {3} or a cron line.':
    'Как часто проверять {0}? Выберите вариант или пришлите свой: {1}, {2}, {3} или строку cron.',
  'What should I call {0}?': 'Как назвать {0}?',
  'Which watch? Tap one, or name it, as in {0}.':
    'Какое наблюдение? Выберите или укажите его в команде, например {0}.',
  'Answer with a reply to this message.': 'Нажмите «Ответить» на этом сообщении.',
  'Cancelled. Nothing was changed.': 'Отменено. Всё осталось как было.',
  '⏱ I will check {0} {1}.': '⏱ Буду проверять {0} {1}.',
  'The next check is on {0} ({1}).': 'Следующая проверка: {0} ({1}).',
  '✏️ Renamed to {0}.': '✏️ Новое название: {0}.',
  '⏸ Paused {0}. /resume starts it again.': '⏸ {0} на паузе. Возобновить: /resume.',
  '▶️ Resumed {0}.': '▶️ Снова слежу за {0}.',
  '🗑 Removed {0}. You can undo that for a day.':
    '🗑 Наблюдение {0} удалено. Это можно отменить в течение суток.',
  '↩️ {0} is back, with its history.': '↩️ Наблюдение {0} восстановлено вместе с историей.',
  'You already watch {0} as {1}.': 'Вы уже следите за {0}: это {1}.',
  '{0} is not a valid web address. For example: {1}.':
    '{0} не похоже на веб-адрес. Вот пример: {1}.',
  'I can watch only http and https addresses, not {0}. For example: {1}.':
    'Я слежу только за адресами http и https, {0} не подойдёт. Вот пример: {1}.',
  'That address is too long: the limit is {0} characters. For example: {1}.':
    'Адрес слишком длинный: можно не больше {0} символов. Вот пример: {1}.',
  '{0} is a private or reserved address. I watch only public ones, such as {1}. Whoever runs this bot can allow it with ALLOW_HOSTS.':
    '{0} — частный или зарезервированный адрес. Я слежу только за публичными, например {1}. Владелец бота может разрешить этот адрес через ALLOW_HOSTS.',
  'A watch leaves out at most {0} parts. {1} clears them.':
    'Из наблюдения можно исключить не больше {0} частей. Сбросить все: {1}.',
  'That page has no feed.': 'На этой странице не указана лента.',
  '{0} is not a valid selector. For example: {1}.': '{0} — неверный селектор. Вот примеры: {1}.',
  'That selector is too long: the limit is {0} characters. For example: {1}.':
    'Селектор слишком длинный: можно не больше {0} символов. Вот примеры: {1}.',
  'I do not understand {0} as an interval. Try {1}.': '{0} не похоже на интервал. Попробуйте {1}.',
  'That is too often: the shortest interval here is {0}. Try {1}.':
    'Слишком часто: здесь можно проверять не чаще, чем раз в {0}. Попробуйте {1}.',
  '{0} is not a cron line that repeats. For example: {1}.':
    '{0} не похоже на повторяющееся расписание cron. Вот пример: {1}.',
  'That is too long: the longest interval is a year. Try {0}.':
    'Слишком редко: самый большой интервал — год. Попробуйте {0}.',
  'A name has 1 to {0} characters, as in {1}.':
    'В названии должно быть от 1 до {0} символов, например {1}.',
  'This chat has reached its limit of {0}. Make room with /remove; /list shows them.':
    'В этом чате достигнут лимит: {0}. Освободите место командой /remove, список — в /list.',
  'That is too fast: the limit is {0} commands a minute. I am skipping the rest, so please send them again in a minute.':
    'Слишком быстро: можно не больше {0} команд в минуту. Остальные я пропускаю — пришлите их снова через минуту.',
  'There is no watch {0} here. /list shows the ones that you have.':
    'Наблюдения {0} здесь нет. Ваши наблюдения — в /list.',
  'Sorry, this bot is private. To be allowed in, give its owner your id: {0}.':
    'Извините, это закрытый бот. Чтобы получить доступ, сообщите владельцу свой ID: {0}.',
  'If you are an anonymous admin, type the command instead.':
    'Если вы анонимный администратор, отправьте команду текстом.',
  'Sorry, only this group’s admins can change its watches.':
    'Извините, менять наблюдения группы могут только её администраторы.',
  'I could not ask Telegram who this group’s admins are. Please try again.':
    'Не удалось узнать у Telegram, кто администраторы этой группы. Попробуйте ещё раз.',
  'Did you mean {0}? /help shows all commands.': 'Вы имели в виду {0}? Все команды — в /help.',
  'That can no longer be undone. Send me the link to watch it again.':
    'Это уже нельзя отменить. Пришлите ссылку, и я начну следить заново.',
  'I do not know that command. /help shows the ones that I do.':
    'Не знаю такой команды. Все команды — в /help.',
  'Send me a link, such as {0}, and I will watch it. /help shows more.':
    'Пришлите мне ссылку, например {0}, и я буду следить за страницей. Подробнее — в /help.',
  'That button no longer works. /list shows your watches.':
    'Эта кнопка больше не работает. Ваши наблюдения — в /list.',
  '⚠️ Something went wrong on my side. Please try that again.':
    '⚠️ У меня что-то пошло не так. Попробуйте ещё раз.',

  // Other chats and webhooks
  'Where should the changes of {0} go? Failures will still come here.':
    'Куда отправлять изменения {0}? О сбоях по-прежнему буду писать сюда.',
  'Add me to a group or a channel that you administer, and it shows up here. Or send its {0}, or a link to it or to one of its topics.':
    'Добавьте меня в группу или канал, где вы администратор, — и этот чат появится здесь. Или пришлите его {0}, ссылку на него или на одну из его тем.',
  'I am not in a group or channel called {0}. Add me there first, then send its {1}, or a link to one of its messages.':
    'Меня нет в группе или канале {0}. Сначала добавьте меня туда, а потом пришлите {1} или ссылку на любое сообщение оттуда.',
  'Only an admin of that group or channel can send alerts there.':
    'Направить уведомления в группу или канал может только их администратор.',
  'I am not allowed to post there. Make me an admin who can post messages, and try again.':
    'Мне нельзя туда писать. Сделайте меня администратором с правом публикации и попробуйте ещё раз.',
  'I cannot tell who an anonymous admin is. Send that under your own name.':
    'Я не вижу, кто скрывается за анонимным администратором. Отправьте это от своего имени.',
  '📣 The changes of {0} now go to {1}. Failures still come here.':
    '📣 Изменения {0} теперь отправляю в {1}. О сбоях по-прежнему пишу сюда.',
  'The changes of {0} come here again.': 'Изменения {0} снова приходят сюда.',
  '⚠️ I can no longer post in {0} for you, so the changes of {1} come here instead. /sendto sets it up again.':
    '⚠️ Я больше не могу писать в {0} по вашей просьбе, поэтому изменения {1} будут приходить сюда. Настроить заново: /sendto.',
  'Posts to {0} are signed as Standard Webhooks, with this secret. I show it only once:':
    'Запросы к {0} подписываются по стандарту Standard Webhooks вот этим секретом. Показываю его только один раз:',
  '🪝 I will post each alert to {0} too, starting with a test. {1} ends that.':
    '🪝 Буду дублировать уведомления на {0}, начну с тестового. Выключить: {1}.',
  'A webhook has a secret, which I send to you in private. Start a private chat with me, then try again, and not anonymously.':
    'У вебхука есть секрет, и я отправлю его вам лично. Начните со мной личный чат и попробуйте ещё раз, только не анонимно.',
  'The webhook is off.': 'Вебхук выключен.',
  '⚠️ The webhook at {0} is failing. {1} I keep trying each alert for three days.':
    '⚠️ Сбой вебхука на {0}. {1} Каждое уведомление пытаюсь доставить в течение трёх дней.',
  'It answers with status {0}.': 'Он отвечает кодом {0}.',
  'It does not answer within {0}.': 'Он не успевает ответить за {0}.',
  'I cannot unlock its address, so please set it again with /webhook.':
    'Не могу расшифровать его адрес — задайте его заново через /webhook.',
  '✅ The webhook at {0} is back.': '✅ Вебхук на {0} снова работает.',

  // Durations
  '{0} seconds': { one: '{0} секунду', few: '{0} секунды', many: '{0} секунд' },
  '{0} days': { one: '{0} день', few: '{0} дня', many: '{0} дней' },
  '{0} hours': { one: '{0} час', few: '{0} часа', many: '{0} часов' },
  '{0} minutes': { one: '{0} минуту', few: '{0} минуты', many: '{0} минут' },
  '{0} milliseconds': { one: '{0} миллисекунду', few: '{0} миллисекунды', many: '{0} миллисекунд' },
  'every day': 'раз в день',
  'every hour': 'раз в час',
  'every minute': 'раз в минуту',
  'every second': 'раз в секунду',
  'every {0}': 'раз в {0}',
  'just now': 'только что',
  '{0} ago': '{0} назад',

  // Failures and advice
  'Check the address, and fix it with /url.': 'Проверьте адрес и исправьте его через /url.',
  'Use /url to watch a smaller page that shows the same thing.':
    'Укажите через /url страницу поменьше, где есть то же самое.',
  'A browser can show it: {0}.': 'Её можно открыть в браузере: {0}.',
  'That usually passes by itself.': 'Обычно это проходит само.',
  'The page asks for a login (401).': 'Страница требует входа (401).',
  'The site refuses me access (403 Forbidden).': 'Сайт отказывает мне в доступе (403 Forbidden).',
  'It may need a login (/header), or turn robots away. A longer interval (/every) can help.':
    'Возможно, нужен вход (/header) или сайт не пускает ботов. Может помочь интервал побольше (/every).',
  'The page is not found (404).': 'Страница не найдена (404).',
  'The page is gone (410).': 'Страница удалена (410).',
  'The site says that I check too often (429).': 'Сайт считает, что я захожу слишком часто (429).',
  'I have slowed down. A longer interval (/every) helps too.':
    'Теперь захожу реже. Поможет и интервал побольше (/every).',
  'The site has a server error ({0}).': 'На сайте ошибка сервера ({0}).',
  'The site answers with status {0} instead of the page.':
    'Вместо страницы сайт отвечает кодом {0}.',
  'a feed': 'ленту',
  'a PDF': 'PDF',
  '{0} is a private or reserved address, and I visit only public ones.':
    '{0} — частный или зарезервированный адрес, а я захожу только на публичные.',
  'Whoever runs this bot can allow it with ALLOW_HOSTS.':
    'Владелец бота может разрешить этот адрес через ALLOW_HOSTS.',
  'The site’s name is not found.': 'Сайт с таким именем не найден.',
  'The site cannot be reached: there is no route to it.': 'Сайт недоступен: к нему нет маршрута.',
  'The site refused the connection, so it may be down.':
    'Сайт отклонил соединение — возможно, он не работает.',
  'The site timed out: it did not finish answering within {0}.':
    'Сайт не успел полностью ответить за {0}.',
  'The site’s security certificate has expired.': 'У сайта истёк сертификат безопасности.',
  'The site’s security certificate cannot be trusted.':
    'Сертификату безопасности сайта нельзя доверять.',
  'A secure connection to the site could not be made.':
    'Не удалось установить защищённое соединение с сайтом.',
  'If the site has no https, give its http address with /url.':
    'Если у сайта нет https, укажите его http-адрес через /url.',
  'The site has asked me to stay away for another {0}.': 'Сайт просит подождать ещё {0}.',
  'I will look again after that.': 'После этого проверю снова.',
  'The page redirects more than {0} times.': 'Страница перенаправляет больше {0} раз.',
  'The page redirects to something that is not a web page.':
    'Перенаправление ведёт не на веб-страницу.',
  'The site’s answer was cut off before its end.': 'Ответ сайта оборвался, не дойдя до конца.',
  'The site’s answer is garbled.': 'Ответ сайта не удаётся разобрать.',
  'The page is too large: the limit is {0}.': 'Страница слишком большая: лимит — {0}.',
  'The page’s markup is nested too deep: the limit is {0} levels.':
    'У разметки страницы слишком глубокая вложенность: можно не больше {0} уровней.',
  'There is too much text to watch: the limit is {0}.':
    'Слишком много текста для наблюдения: лимит — {0}.',
  'Pick a part of it with /find.': 'Выберите его часть через /find.',
  'The page takes too long to read: the limit is {0}.':
    'Страница читается слишком долго: не успеваю за {0}.',
  'Try a simpler /selector, or a smaller page.':
    'Попробуйте /selector попроще или страницу поменьше.',
  'The page takes too much memory to read: the limit is {0} MiB.':
    'Для чтения страницы нужно слишком много памяти: лимит — {0} МиБ.',
  'I cannot read this file: it is damaged, or locked with a password.':
    'Не могу прочитать файл: он повреждён или защищён паролем.',
  'The file unpacks to too much: the limit is {0}.':
    'После распаковки файл слишком большой: лимит — {0}.',
  'This is JSON, so its selector is a JSONPath such as {0}.':
    'Это JSON, поэтому нужен селектор JSONPath, например {0}.',
  'This is not JSON, so its selector is CSS or XPath, such as {0}.':
    'Это не JSON, поэтому нужен селектор CSS или XPath, например {0}.',
  'This kind of file has no parts to select.':
    'В файлах такого типа нельзя выбрать часть селектором.',
  'Send another with /selector, or watch all of it with {0}.':
    'Пришлите другой селектор через /selector или следите за всем сразу: {0}.',
  'The site sends an ordinary page where {0} used to be.':
    'Сайт отдаёт обычную страницу, а раньше отдавал {0}.',
  'a file': 'файл',
  'If that is permanent, send the address again with /url.':
    'Если так и останется, пришлите адрес заново через /url.',
  unknown: 'неизвестная',
  'Blocked by a bot check ({0}).': 'Меня не пускает защита от ботов ({0}).',
  'I do not try to get past those. A longer interval (/every), or the site’s feed, may work.':
    'Обходить её я не пытаюсь. Может помочь интервал побольше (/every) или лента сайта.',
  'The site sends me to its login instead of the page.':
    'Вместо страницы сайт отправляет меня на форму входа.',
  'The page shows only a “loading…” placeholder.': 'На странице только заглушка «загрузка…».',
  'The page is empty until its scripts have run.': 'Страница пуста, пока не выполнятся её скрипты.',
  'This bot has no browser.': 'У этого бота нет браузера.',
  'Whoever runs it can install Chromium ({0}) or set CHROMIUM_PATH, and restart it. With Compose, add {1}.':
    'Владелец может установить Chromium ({0}) или задать CHROMIUM_PATH, а затем перезапустить бота. В Compose нужно добавить {1}.',
  'The browser could not show the page.': 'Браузер не смог открыть страницу.',
  'This is not a web page, so I cannot take a screenshot of it.':
    'Это не веб-страница, поэтому скриншот не сделать.',
  'The Open button shows the file.': 'Файл можно посмотреть по кнопке «Открыть».',
  'The page takes too much memory in the browser: the limit is {0} MiB.':
    'В браузере страница занимает слишком много памяти: лимит — {0} МиБ.',
  'This bot’s proxy did not let me through to the site.':
    'Прокси этого бота не пропустил меня на сайт.',
  'Whoever runs the bot can check HTTP_PROXY and HTTPS_PROXY.':
    'Владельцу бота стоит проверить HTTP_PROXY и HTTPS_PROXY.',
  'I cannot unlock the headers that are saved for this watch.':
    'Не могу расшифровать заголовки, сохранённые для этого наблюдения.',
  '{0} is not a valid selector.': '{0} — неверный селектор.',
  'Send another with /selector.': 'Пришлите другой через /selector.',
  'The selector {0} matches nothing on the page.': 'Селектор {0} ничего не находит на странице.',
  'Send another with /selector, pick the part by its text with /find, or drop it with {0}.':
    'Пришлите другой через /selector, выберите часть по тексту через /find или уберите селектор: {0}.',
  'The page no longer shows a product or its price.': 'На странице больше нет товара или его цены.',
  'To watch it as text instead, send /text.': 'Чтобы следить за её текстом, отправьте /text.',
  'This kind of file has no parts to pick.': 'В файлах такого типа нельзя выбрать часть.',
  '/ignore leaves lines out.': 'Лишние строки можно игнорировать: /ignore.',
  'The page shows no text.': 'На странице нет текста.',

  // Chat settings and summaries
  '{0}, {1} or {2}': '{0}, {1} или {2}',
  off: 'выкл.',
  'Settings of this chat': 'Настройки этого чата',
  'Time zone: {0} ({1})': 'Часовой пояс: {0} ({1})',
  'Quiet hours: {0}': 'Тихие часы: {0}',
  'Daily digest: {0}': 'Дайджест за день: {0}',
  'Snoozed until {0}': 'Уведомления отложены до {0}',
  'Webhook: {0}': 'Вебхук: {0}',
  'Language: {0}': 'Язык: {0}',
  'Chat id: {0}': 'ID чата: {0}',
  'Times are in UTC until you set your /timezone.':
    'Время указано в UTC, пока вы не зададите часовой пояс: /timezone.',
  'Where are you? Send a city, a zone or an offset, such as {0}.':
    'Где вы находитесь? Пришлите город, часовой пояс или смещение, например {0}.',
  'I don’t know a time zone or city called {0}. Try a larger city nearby, or one such as {1}.':
    'Не знаю такого часового пояса или города: {0}. Попробуйте крупный город поблизости или, например, {1}.',
  '🕰 Your time zone is {0}, where it is now {1}.': '🕰 Ваш часовой пояс — {0}, сейчас там {1}.',
  'An offset does not follow daylight saving; a city does.':
    'Смещение не учитывает переход на летнее время, а город — учитывает.',
  'When should I be quiet? Checks go on, and what they find comes as one summary afterwards. Send hours such as {0}.':
    'В какие часы вас не беспокоить? Проверки продолжатся, а всё найденное придёт потом одной сводкой. Пришлите часы, например {0}.',
  'I do not understand {0} as quiet hours. Try {1} or {2}.':
    '{0} не похоже на тихие часы. Попробуйте {1} или {2}.',
  '🌙 Quiet hours are {0}. Checks go on, and one summary follows. A watch marked /urgent still alerts at once.':
    '🌙 Тихие часы: {0}. Проверки продолжаются, потом придёт одна сводка. Сделать исключение для наблюдения: /urgent.',
  '🔔 Quiet hours are off.': '🔔 Тихие часы выключены.',
  'At what time should the day’s changes come, in one message? Send a time such as {0}.':
    'Во сколько присылать изменения за день одним сообщением? Пришлите время, например {0}.',
  'I do not understand {0} as a time of day. Try {1} or {2}.':
    '{0} не похоже на время суток. Попробуйте {1} или {2}.',
  '📰 Changes will come in one message a day, if there are any. The next is due on {0}. A watch marked /urgent still alerts at once.':
    '📰 Изменения, если они есть, будут приходить одним сообщением раз в день. Следующий дайджест: {0}. Сделать исключение для наблюдения: /urgent.',
  '🔔 The digest is off.': '🔔 Дайджест выключен.',
  'For how long should I hold all alerts? Send {0} or {1}, for example.':
    'На сколько отложить все уведомления? Пришлите, например, {0} или {1}.',
  'For how long should I hold the alerts of {0}? Send {1} or {2}, for example.':
    'На сколько отложить уведомления для {0}? Пришлите, например, {1} или {2}.',
  'I do not understand {0} as a time of up to a year. Try {1} or {2}.':
    '{0} не похоже на срок до года. Попробуйте {1} или {2}.',
  '💤 All alerts but the urgent ones wait until {0}. Checks go on, and one summary follows. To snooze one watch, name it: {1}.':
    '💤 Все уведомления, кроме срочных, отложены до {0}. Проверки продолжаются, потом придёт одна сводка. Чтобы отложить только для одного наблюдения, укажите его: {1}.',
  '💤 The alerts of {0} wait until {1}. Checks go on, and one summary follows.':
    '💤 Уведомления для {0} отложены до {1}. Проверки продолжаются, потом придёт одна сводка.',
  '🔔 The snooze is over.': '🔔 Отсрочка снята.',
  '🚨 {0} is urgent: it alerts even during quiet hours, the digest or the chat’s snooze.':
    '🚨 Наблюдение {0} теперь срочное: уведомления приходят сразу, несмотря на тихие часы, дайджест и отсрочку в чате.',
  '{0} is no longer urgent.': 'Наблюдение {0} больше не срочное.',
  'Which language should I speak?': 'На каком языке мне говорить?',
  'I speak English, Russian and Spanish. Send {0}, {1}, {2} or {3}.':
    'Я говорю по-английски, по-русски и по-испански. Пришлите {0}, {1}, {2} или {3}.',
  'I will speak English here.': 'Буду говорить здесь по-русски.',
  '⚠️ This erases everything I keep for this chat: {0}, with the history, the saved headers and the settings. {1} /export saves the watches to a file first.':
    '⚠️ Я сотру всё, что храню для этого чата: {0}, историю, сохранённые заголовки и настройки. {1} Сначала можно сохранить наблюдения в файл: /export.',
  'It cannot be undone.': 'Отменить это нельзя.',
  '🧹 All of this chat’s data is erased. Send me a link to start again.':
    '🧹 Все данные этого чата стёрты. Пришлите мне ссылку, чтобы начать заново.',
  'There were many alerts, so I merged them and left out the steps in between. /history has the latest changes one by one.':
    'Уведомлений было много, поэтому я объединил их и опустил промежуточные шаги. Последние изменения по отдельности есть в /history.',
  'Even merged, it was too much to keep, so part of it is left out.':
    'Даже после объединения вышло слишком много, поэтому часть опущена.',
  'It changed, and then changed back.': 'Изменилось, а потом вернулось к прежнему.',
  'I could not send this alert of {0} in its usual form. /history has the changes in full.':
    'Не удалось отправить это уведомление от {0} в обычном виде. Изменения целиком есть в /history.',
  '⚠️ I could not send an alert of {0} in any form, so I set it aside. If it was a change, /history has it.':
    '⚠️ Уведомление от {0} не удалось отправить ни в каком виде, и я его пропустил. Если это было изменение, оно есть в /history.',
  '{0} alerts were waiting': {
    one: 'Вас ждало {0} уведомление',
    few: 'Вас ждали {0} уведомления',
    many: 'Вас ждали {0} уведомлений',
  },
  'Your digest': 'Ваш дайджест',
  '{0} alerts': { one: '{0} уведомление', few: '{0} уведомления', many: '{0} уведомлений' },
  '…and {0} more watches': {
    one: '…и ещё {0} наблюдение',
    few: '…и ещё {0} наблюдения',
    many: '…и ещё {0} наблюдений',
  },

  // Help and the command menu
  'This chat': 'Этот чат',
  'Send me a link': 'Пришлите мне ссылку',
  Watches: 'Наблюдения',
  'Show all watches, or search them': 'Все наблюдения и поиск по ним',
  'Watch a page': 'Следить за страницей',
  'Check it now': 'Проверить сейчас',
  'Set how often to check': 'Задать интервал проверок',
  'Show past changes': 'Показать историю изменений',
  'What was seen, and what was held back': 'Что замечено и что отсеяно',
  'Rename the watch': 'Переименовать наблюдение',
  'Change the address': 'Изменить адрес',
  'Pause the watch': 'Поставить наблюдение на паузу',
  'Resume the watch': 'Возобновить наблюдение',
  'Remove the watch': 'Удалить наблюдение',
  'Alert only when…: below 300, in stock': 'Уведомлять только по правилу: below 300, in stock',
  'Watch the part that shows some text': 'Следить за частью с нужным текстом',
  'Show what is ignored, and undo it': 'Что игнорируется и как это отменить',
  'Watch a part by its selector': 'Следить за частью по селектору',
  'Leave a part of the page out': 'Исключить часть страницы',
  'Send a picture of the watched part': 'Скриншот части, за которой я слежу',
  'Run the page’s scripts: on or off': 'Выполнять скрипты страницы: on или off',
  'Send a cookie or a token to the site': 'Передавать сайту cookie или токен',
  'Hold alerts at night': 'Не беспокоить по ночам',
  'Get one message a day': 'Получать одно сообщение в день',
  'Hold alerts for a while': 'Отложить уведомления на время',
  'Send alerts to a group or a channel': 'Отправлять уведомления в группу или канал',
  'Post alerts to your own server too': 'Дублировать уведомления на свой сервер',
  'Show the settings of this chat': 'Показать настройки этого чата',
  'Set your time zone': 'Задать часовой пояс',
  'Choose the language': 'Выбрать язык',
  'Get your watches as a file': 'Сохранить наблюдения в файл',
  'Stop all checks and alerts': 'Остановить все проверки и уведомления',
  'Start, or bring the watches back': 'Начать или снова запустить наблюдения',
  'Erase all of this chat’s data': 'Стереть все данные этого чата',
  'How it works': 'Как это работает',
  '{0}, and I will tell you when its page changes.': '{0}, и я сообщу, когда страница изменится.',

  // Units
  '{0} MiB': '{0} МиБ',

  // Noise and ignore rules
  '{0} or {1}': '{0} или {1}',
  'lines with {0}': 'строки с текстом {0}',
  'the line {0}': 'строку {0}',
  'lines that match {0}': 'строки по шаблону {0}',
  ' under {0}': ' под строкой {0}',
  ' at the top': ' в самом начале',
  'changes in {0}{1}': 'изменения в {0}{1}',
  '{0} more': 'ещё {0}',
  '{0}. Ignoring {1}': '{0}. Игнорирую {1}',
  '{0}. Learned as noise: {1}': '{0}. Считаю шумом {1}',
  '{0}. Alerting only on something new': '{0}. Уведомляю только о новом',
  'Nothing is ignored in {0}.': 'В {0} ничего не игнорирую.',
  'Which lines of {0} should I ignore? Send a few words from them, or a {1}.':
    'Какие строки в {0} игнорировать? Пришлите несколько слов из них или шаблон: {1}.',
  '{0} is not a pattern that I can use: it is not valid, is too large, or looks around or back. For example: {1}.':
    'Шаблон {0} не подходит: он с ошибкой, слишком большой или содержит lookaround либо обратные ссылки. Вот примеры: {1}.',
  'That is too long: the limit is {0} characters. Try {1}.':
    'Слишком длинно: можно не больше {0} символов. Попробуйте {1}.',
  'A watch has at most {0} ignore rules. Drop some with /ignored, or watch just one part with /find.':
    'У наблюдения может быть не больше {0} правил игнорирования. Уберите лишние через /ignored или следите только за одной частью: /find.',
  'That would silence this watch completely, so I have not done it. Try /pause, or a longer interval with /every.':
    'Так пришлось бы игнорировать всё, что видит это наблюдение, поэтому оставляю как есть. Попробуйте /pause или интервал побольше: /every.',
  'I no longer have that change. /ignore takes the text of the lines to ignore.':
    'Этого изменения у меня уже нет. Отправьте /ignore с текстом строк, которые нужно игнорировать.',
  '🔕 In {0} I will ignore {1}.': '🔕 В {0} буду игнорировать {1}.',
  'That is {0} lines right now.': {
    one: 'Сейчас это {0} строка.',
    few: 'Сейчас это {0} строки.',
    many: 'Сейчас это {0} строк.',
  },
  '🔔 Undone. Such changes in {0} will alert again.':
    '🔔 Отменено. Снова буду уведомлять о таких изменениях в {0}.',
  'ℹ️ Everything I watch in {0} changes at every check, so I keep alerting each time. A longer interval (/every) or another part (/find) makes it quieter.':
    'ℹ️ Всё, за чем я слежу в {0}, меняется при каждой проверке, поэтому и уведомляю каждый раз. Станет тише, если увеличить интервал (/every) или выбрать другую часть (/find).',
  '{0} Should I keep alerting, or only when something is new? I stay quiet about these flips until you say.':
    '{0} Уведомлять всегда или только о новом? Пока вы не ответите, о таких переключениях буду молчать.',
  'This page keeps flipping between versions that you have seen.':
    'Страница переключается между версиями, которые вы уже видели.',
  '🔕 I will tell you only when {0} shows something new.':
    '🔕 Сообщу, только когда в {0} появится что-то новое.',
  '🔔 I will alert you to every change in {0}.': '🔔 Буду сообщать о каждом изменении в {0}.',
  'lines only changed places': 'строки лишь поменялись местами',
  'your rule to ignore {0}': 'ваше правило игнорировать {0}',
  'learned noise, {0}': 'считаю шумом {0}',
  'you asked to know only when {0}': 'вы просили сообщать, только если {0}',
  'gone again when I checked a second time': 'исчезло при повторной проверке',
  'a return to a version that you have seen': 'возврат к версии, которую вы уже видели',
  'Held back': 'Отсеяно',
  'Nothing was held back.': 'Ничего не отсеяно.',
  'Something has changed, and I am checking again before I tell you.':
    'Что-то изменилось. Перепроверю, прежде чем сообщить.',
  'The last check failed, and I am trying again. {0}':
    'Последняя проверка не удалась, пробую снова. {0}',

  // Picking a part
  'Send a few words that you see on {0}, and I will watch the part that shows them.':
    'Пришлите несколько слов со страницы {0}, и я буду следить за частью, где они находятся.',
  'Send 1 to {0} characters of the page’s text, as in {1}.':
    'Пришлите от 1 до {0} символов текста со страницы, например {1}.',
  '{0} appears in several places on {1}. Which should I watch?':
    'Текст {0} встречается на странице {1} в нескольких местах. За каким следить?',
  'Which part of {0} should I watch?': 'За какой частью {0} следить?',
  'I do not see {0} on {1}, so nothing was changed. Try fewer words, just as the page has them.':
    'Не вижу текста {0} на странице {1}, поэтому ничего не меняю. Попробуйте меньше слов — точно как на странице.',
  'I do not see {0} on {1}, so I watch its main content instead.':
    'Не вижу текста {0} на странице {1}, поэтому слежу за её основным содержимым.',
  '{0} has no separate parts. /find picks a line by its text.':
    'Страница {0} — один сплошной блок. Выбрать строку по тексту: /find.',
  'There is nothing wider on {0} than what I watch now.':
    'На странице {0} нет части шире той, за которой я слежу.',
  'There is nothing narrower on {0} than what I watch now.':
    'На странице {0} нет части меньше той, за которой я слежу.',
  'The page may have been redesigned. Is it one of these?':
    'Похоже, страницу переделали. Нужная часть — одна из этих?',
  '🔧 {0} has a new layout. I found your part again, and am still watching it.':
    '🔧 У страницы {0} новая вёрстка. Ваша часть нашлась, продолжаю за ней следить.',

  // Prices and rules
  'Back in stock': 'Снова в наличии',
  '{0}, {1}, {2}, {3}, {4}, {5}, {6} or {7}': '{0}, {1}, {2}, {3}, {4}, {5}, {6} или {7}',
  'price unknown': 'цена неизвестна',
  'stock unknown': 'наличие неизвестно',
  'in stock': 'в наличии',
  'out of stock': 'нет в наличии',
  '{0}, the lowest since {1}': '{0}, минимум с {1}',
  'Still out of stock': 'По-прежнему нет в наличии',
  'In stock': 'В наличии',
  'Out of stock': 'Нет в наличии',
  'It no longer says whether it is in stock': 'Наличие больше не указано',
  'You asked to know when {0}.': 'Вы просили сообщить, если {0}.',
  'That is already true': 'Правило уже выполняется',
  'Alerts when {0}': 'Уведомляю, если {0}',
  'It is {0} now.': 'Сейчас: {0}.',
  'I do not understand {0} as a rule. Try {1}.': '{0} не похоже на правило. Попробуйте {1}.',
  'A watch has at most {0} rules. {1} clears them.':
    'У наблюдения может быть не больше {0} правил. Сбросить все: {1}.',
  '{0} can be read in two ways. Which do you mean?':
    '{0} можно понять двояко. Что вы имеете в виду?',
  'There are no values to draw yet. A chart needs a shop’s page, or a part that is a number (/find).':
    'Значений для графика пока нет. Нужна страница магазина или часть страницы с числом (/find).',
  '📈 {0}: lowest {1}, highest {2}': '📈 {0}: минимум {1}, максимум {2}',
  lowest: 'минимум',
  highest: 'максимум',
  below: 'ниже',
  above: 'выше',

  // Timetables
  'by the cron line {0}': 'по строке cron {0}',
  'every day at {0}': 'каждый день в {0}',
  'on weekdays at {0}': 'по будням в {0}',
  'on weekends at {0}': 'по выходным в {0}',
  'on {0} at {1}': 'по {0} в {1}',

  // Import and export
  '{0} watches': { one: '{0} наблюдение', few: '{0} наблюдения', many: '{0} наблюдений' },
  'a changedetection.io backup, the YAML of urlwatch or webchanges, Distill’s JSON, OPML, browser bookmarks, CSV, a list of links, or my own export':
    'резервную копию changedetection.io, YAML из urlwatch или webchanges, JSON из Distill, OPML, закладки браузера, CSV, список ссылок или мой собственный экспорт',
  'That file is too large: the limit is {0}.': 'Файл слишком большой: лимит — {0}.',
  'That archive unpacks to too much: the limit is {0}.':
    'После распаковки архив слишком большой: лимит — {0}.',
  'That file has too many watches: the limit is {0}.':
    'В файле слишком много наблюдений: лимит — {0}.',
  'That file takes too much time or memory to read. Split it, and send the parts.':
    'На чтение файла уходит слишком много времени или памяти. Разделите его и пришлите по частям.',
  'That file is damaged or cut off.': 'Файл повреждён или обрезан.',
  'That file was exported by a newer Pagebell than this one.':
    'Этот файл экспортирован из более новой версии Pagebell.',
  'I found no watches in that file. I can read {0}.':
    'Не нахожу в файле наблюдений. Я принимаю {0}.',
  'It runs a command, and I never do.': 'Запускает команду, а я этого не делаю.',
  'It has no web address.': 'Нет веб-адреса.',
  'Its address is a template.': 'Вместо адреса — шаблон.',
  'I cannot read this entry.': 'Не могу прочитать эту запись.',
  'Send me a file: {0}.': 'Пришлите мне файл: {0}.',
  '⚠️ I could not get that file from Telegram. Please send it again.':
    '⚠️ Не удалось получить файл от Telegram. Пришлите его ещё раз.',
  '{0}{1} Nothing was added.': '{0}{1} Ничего не добавлено.',
  '📥 Reading the file…': '📥 Читаю файл…',
  '📥 Adding watches: {0} of {1}…': '📥 Добавляю наблюдения: {0} из {1}…',
  '📥 Added {0} watches.': {
    one: '📥 Добавлено {0} наблюдение.',
    few: '📥 Добавлено {0} наблюдения.',
    many: '📥 Добавлено {0} наблюдений.',
  },
  'I am checking them now, and will write when one changes or fails.':
    'Сейчас проверю всё без уведомлений, а напишу, когда будет изменение или сбой.',
  '{0} were here already.': {
    one: '{0} наблюдение здесь уже было.',
    few: '{0} наблюдения здесь уже были.',
    many: '{0} наблюдений здесь уже было.',
  },
  'The file does not state its encoding, so I guessed {0}. If names look wrong, save it as UTF-8.':
    'Кодировка в файле не указана, похоже на {0}. Если названия выглядят странно, сохраните его в UTF-8.',
  'Not added': 'Не добавлены',
  'This chat is at its limit of {0}.': 'В этом чате достигнут лимит: {0}.',
  'Added without these settings': 'Добавлены без этих настроек',
  'its interval (now {0})': 'интервал (теперь {0})',
  'The file below has the whole list.': 'Весь список — в файле ниже.',
  '📤 {0}. Send this file to any Pagebell bot to bring them in.{1}':
    '📤 {0}. Чтобы перенести, отправьте этот файл любому боту Pagebell.{1}',
  ' Saved headers are encrypted in it, and work only with this bot, for whoever set them. Keep it as you would a password.':
    ' Сохранённые заголовки в нём зашифрованы и работают только с этим ботом и только у того, кто их задал. Берегите файл, как пароль.',
  'Saved headers open only for whoever set them, for the same site and on the same bot. /header sets new ones.':
    'Сохранённые заголовки доступны только тому, кто их задал, для того же сайта и в том же боте. Задать новые: /header.',
  'Your file contained headers or passwords. I keep them encrypted, and have deleted the file from the chat.':
    'В вашем файле были заголовки или пароли. Я храню их в зашифрованном виде, а файл из чата удалён.',
  '⚠️ Telegram did not take the file. Am I allowed to send files in this chat?':
    '⚠️ Telegram не принял файл. Мне разрешено отправлять файлы в этот чат?',

  // Watches and alerts
  'The file below has all of it.': 'Всё целиком — в файле ниже.',
  'Its price and stock': 'Цена и наличие',
  'The page’s main content': 'Основное содержимое страницы',
  'All of the JSON': 'Весь JSON',
  'A feed; I will alert you to new items': 'Лента (сообщу о новых записях)',
  'The text of the PDF': 'Текст PDF',
  'The whole text': 'Весь текст',
  'A file; I will tell you when it is replaced': 'Файл (сообщу, когда его заменят)',
  'The part found by {0}': 'Часть, найденная по тексту {0}',
  'The part {0}': 'Часть {0}',
  '(empty for now)': '(пока пусто)',
  '{0} lines in all': { one: 'всего {0} строка', few: 'всего {0} строки', many: 'всего {0} строк' },
  '…and {0} more lines': {
    one: '…и ещё {0} строка',
    few: '…и ещё {0} строки',
    many: '…и ещё {0} строк',
  },
  'The whole page': 'Вся страница',
  'without {0}': 'без {0}',
  'in a browser': 'через браузер',
  'read as {0}': 'в кодировке {0}',
  'with {0}': 'с заголовком {0}',
  'with pictures': 'со скриншотами',
  'I check {0} and write when {1}. {2}': 'Проверяю {0} и пишу, если {1}. {2}',
  'It is paused; /resume starts it again. {0}': 'Наблюдение на паузе. Возобновить: /resume. {0}',
  '👀 Looking at {0}… {1}': '👀 Проверяю {0}… {1}',
  '✅ Watching {0}': '✅ Слежу за {0}',
  '✅ No change in {0}': '✅ {0}: без изменений',
  '✅ Checked {0}. The news is below.': '✅ {0}: проверено. Что нового — ниже.',
  '✅ Checked {0}. It has changed, and the news goes to {1}.':
    '✅ {0}: проверено. Есть изменения, отправляю их в {1}.',
  '⚠️ I cannot read {0}': '⚠️ Не могу прочитать {0}',
  'I keep trying, and will tell you when it works. {0}':
    'Буду пробовать дальше и сообщу, когда получится. {0}',
  '{0} lines added': {
    one: '{0} строка добавлена',
    few: '{0} строки добавлены',
    many: '{0} строк добавлено',
  },
  '{0} lines removed': {
    one: '{0} строка удалена',
    few: '{0} строки удалены',
    many: '{0} строк удалено',
  },
  '⚠️ {0} is failing': '⚠️ {0}: сбой проверки',
  '✅ {0} is back, after {1}.': '✅ {0} снова работает. Сбой длился {1}.',
  '🔔 {0} is there now:': '🔔 Страница {0} теперь доступна:',
  '⚠️ I cannot reach any site, so my own network is probably down. I keep trying, and will tell you when it is over.':
    '⚠️ Не открывается ни один сайт — похоже, у меня пропала сеть. Буду пробовать дальше и сообщу, когда она вернётся.',
  '✅ My network is back, and the checks go on.': '✅ Сеть вернулась, проверки продолжаются.',

  // For admins
  'Messages are parked': 'Есть отложенные сообщения',
  'Checks run late': 'Проверки запаздывают',
  'The broker has an alarm': 'У брокера тревога',
  'No crawler is running': 'Не работает ни один краулер',
  'Count: {0}. {1} shows why.': 'Количество: {0}. Причины покажет {1}.',
  'They start {0} after their time. Add crawlers, or lengthen intervals.':
    'Они опаздывают на {0}. Добавьте краулеры или увеличьте интервалы.',
  'It is short of memory or disk, and all checks wait for it.':
    'Ему не хватает памяти или диска, и все проверки ждут.',
  'No page is checked until one starts.': 'Пока он не запустится, страницы не проверяются.',
  '✅ Resolved: {0}.': '✅ Устранено: {0}.',
  'Chats: {0}. Watches: {1}. Bans: {2}.': 'Чатов: {0}. Наблюдений: {1}. Блокировок: {2}.',
  'Checks due: {0}. Oldest undelivered alert: {1}.':
    'Проверок в ожидании: {0}. Самое старое уведомление ждёт: {1}.',
  'Crawler lanes: {0}. Queued messages: {1}. Parked: {2}.':
    'Потоков краулеров: {0}. Сообщений в очередях: {1}. Отложенных: {2}.',
  'The broker does not answer.': 'Брокер не отвечает.',
  'Send the numeric id of a user or a group.': 'Пришлите числовой id пользователя или группы.',
  'An admin cannot be banned.': 'Администратора нельзя заблокировать.',
  '🚫 {0} is banned. Watches stopped: {1}.': '🚫 {0} заблокирован. Остановлено наблюдений: {1}.',
  '{0} is not banned.': '{0} не заблокирован.',
  '{0} is no longer banned.': '{0} разблокирован.',
  'This bot’s owner has blocked you. /forget still erases your data.':
    'Владелец бота закрыл вам доступ. /forget по-прежнему стирает ваши данные.',

  // What was held back
  'only spacing, numbering or the way that something is written':
    'только пробелы, нумерация или написание',
  'only a relative time': 'только относительное время',
  'only a clock': 'только часы',
  'only the time of the last update': 'только время последнего обновления',
  'in a menu, a footer or a box of links, outside the content':
    'в меню, подвале или блоке ссылок, вне содержимого',
  'neither the price nor the stock': 'не цена и не наличие',
  'the same file at another address': 'тот же файл по другому адресу',
  'the page is flipping, so I will tell you if this lasts':
    'страница меняется туда и обратно; сообщу, если это сохранится',
  'Changed, but held back': 'Изменилось, но я не сообщал',
  '🔕 Changed, but your rule holds it back: {0}':
    '🔕 Изменилось, но ваше правило это скрывает: {0}',
  '🔕 Changed, but held back: {0}': '🔕 Изменилось, но я пока не сообщал: {0}',
  '✅ No change worth an alert in {0}': '✅ Важных изменений нет: {0}',

  // What a watch cannot see
  'The site shows its cookie question instead of the page.':
    'Вместо страницы сайт показывает вопрос о cookie.',
  'A frame in the page cannot be read ({0}).': 'Не удаётся прочитать фрейм на странице ({0}).',
  'If it does not matter, {0} leaves it out.': 'Если он не важен, {0} исключит его.',
  'ℹ️ Part of this page is a frame from {0}, which this watch does not read.':
    'ℹ️ Часть этой страницы — фрейм с {0}, и его я здесь не читаю.',
  'ℹ️ Part of this page is drawn by scripts, which this watch does not run.':
    'ℹ️ Часть этой страницы рисуют скрипты, а я их здесь не запускаю.',
  'ℹ️ This page is a list of products, and I watch only one price on it. As text, I would watch them all.':
    'ℹ️ Эта страница — список товаров, а я слежу только за одной ценой. В виде текста я следил бы за всеми.',
  'Watch that frame': 'Следить за фреймом',
  '⏰ Its check is overdue by {0}': '⏰ Проверка опаздывает на {0}',
  '⏰ My check of {0} is overdue by {1}, so I may be missing changes. Either the site has asked me to wait, or I am running behind. Your other watches may be late too.':
    '⏰ Проверка {0} опаздывает на {1}, и я могу пропускать изменения. Либо сайт попросил подождать, либо я не успеваю. Другие ваши проверки тоже могут опаздывать.',

  // Pre-orders and variants
  'pre-order': 'предзаказ',
  'Open for pre-order': 'Открыт предзаказ',
  '│ Variant: {0}': '│ Вариант: {0}',

  // States, links, pictures and headings
  available: 'свободно',
  unavailable: 'недоступно',
  booked: 'занято',
  'sold out': 'распродано',
  closed: 'закрыто',
  disabled: 'отключено',
  'crossed out': 'зачёркнуто',
  ticked: 'отмечено',
  green: 'зелёный',
  yellow: 'жёлтый',
  red: 'красный',
  unmarked: 'без пометки',
  'Something with no text': 'Элемент без текста',
  '{0} can now be pressed': '{0} — теперь можно нажать',
  '{0} can no longer be pressed': '{0} — больше нельзя нажать',
  '{0} can now be chosen': '{0} — теперь можно выбрать',
  '{0} can no longer be chosen': '{0} — больше нельзя выбрать',
  '{0} leads to a new file': '{0} ведёт на новый файл',
  '{0} leads to a new address': '{0} ведёт на новый адрес',
  '{0} is now a link': '{0} — теперь ссылка',
  '{0} is no longer a link': '{0} — больше не ссылка',
  'A new picture: {0}': 'Новая картинка: {0}',
  'A picture is gone: {0}': 'Картинка пропала: {0}',
  '{0} moved from {1} to {2}': '{0}: было в «{1}», теперь в «{2}»',
  'no heading': 'без заголовка',
  'Updated: {0}': 'Обновлено: {0}',
  'a day or a time that is over': 'день или время, которые уже прошли',
  over: 'прошло',

  // Lists
  'an item has rolled off the end': 'запись ушла за конец списка',
  'an item was only corrected': 'запись лишь поправили',
  'only a count of comments, views or the like':
    'только счётчик комментариев, просмотров и тому подобного',
  'only a date that follows the calendar': 'только дата, которая идёт за календарём',
  'only a countdown': 'только обратный отсчёт',
  'only who is online': 'только кто сейчас в сети',
  'an old item has another picture': 'у старой записи другая картинка',
  'an item that you have already seen came back': 'вернулась запись, которую вы уже видели',
  Counters: 'Счётчики',
  'Menus and side boxes': 'Меню и боковые блоки',
  'Today’s date': 'Сегодняшняя дата',
  'Update times': 'Время обновления',
  Countdowns: 'Обратный отсчёт',
  'Who is online': 'Кто в сети',
  Thumbnails: 'Миниатюры',
  'Relative times': 'Относительное время',
  Clocks: 'Часы',
  'Past slots': 'Прошедшее время',
  'Address changes': 'Смена адресов',
  Corrections: 'Исправления',
  'Items rolling off': 'Ушедшие за конец',
  'Returning items': 'Вернувшиеся записи',
  'A list of {0} items': {
    one: 'Список из {0} записи',
    few: 'Список из {0} записей',
    many: 'Список из {0} записей',
  },
  'up to {0} pages': { one: 'до {0} страницы', few: 'до {0} страниц', many: 'до {0} страниц' },
  '{0} new': { one: '{0} новая', few: '{0} новые', many: '{0} новых' },
  '…and {0} more items in the file below.': {
    one: '…и ещё {0} запись в файле ниже.',
    few: '…и ещё {0} записи в файле ниже.',
    many: '…и ещё {0} записей в файле ниже.',
  },
  '{0} is back': 'Снова есть: {0}',
  '{0} is gone.': 'Больше нет: {0}.',
  '{0} are gone.': 'Больше нет: {0}.',
  'Also: {0}': 'И ещё. {0}',
  'Every item is new, so I may have missed some. A shorter interval (/every) helps.':
    'Все записи новые, так что часть я мог пропустить. Поможет интервал покороче (/every).',
  'Which new items of {0} do you want? Send words, such as {1} or {2}. A comma means “or”.':
    'Какие новые записи в {0} вам нужны? Пришлите слова, например {1} или {2}. Запятая значит «или»; можно писать «без» и «дешевле».',
  'Of the {0} there now, {1} would have passed.': 'Из нынешних записей ({0}) подошло бы: {1}.',
  'An item that shows no price passes too.': 'Запись без цены тоже проходит.',
  'I see no list there now, so any new line counts as an item.':
    'Сейчас я не вижу там списка, поэтому записью считается любая новая строка.',
  'How many pages of {0} should I read?': 'Сколько страниц {0} читать?',
  '{0} is not a number of pages from 1 to {1}. Try {2}.':
    '{0} — не число страниц от 1 до {1}. Попробуйте {2}.',
  '🔔 In {0} I will alert on these too: {1}.': '🔔 В {0} буду сообщать и об этом: {1}.',
  '{0}. Alerting also on: {1}': '{0}. Сообщаю также: {1}',
  '🔕 Undone. That is noise again in {0}.': '🔕 Отменено. В {0} это снова считается шумом.',
  'New items': 'Новые записи',
  'Only some…': 'Только некоторые…',
  'More pages…': 'Больше страниц…',
  'a new item comes': 'появляется новая запись',
  'below {0}': 'дешевле {0}',
  '{0} is now shown': '{0} — теперь видно',
  '{0} is now hidden': '{0} — теперь скрыто',
  'Page {0} of the list is linked, but is not there.':
    'На страницу {0} списка есть ссылка, но самой страницы нет.',
  'If the list has become shorter, read fewer pages with /pages.':
    'Если список стал короче, уменьшите число страниц через /pages.',
  'The page is too large to compare with its earlier version.':
    'Страница слишком велика, чтобы сравнить её с прежней версией.',
  'Read more pages of a list': 'Читать больше страниц списка',

  // Steps, bodies, certificates and other ways to fetch
  'Steps or login': 'Шаги или вход',
  'POST body': 'Тело POST',
  'Trust this certificate': 'Доверять сертификату',
  'Stop trusting it': 'Не доверять сертификату',
  'Try again': 'Повторить',
  'Fix the address': 'Исправить адрес',
  'Click, choose or log in before reading': 'Нажать, выбрать или войти перед чтением',
  'Fetch the page with POST': 'Запрашивать страницу через POST',
  'Accept the site’s own certificate': 'Принять собственный сертификат сайта',
  'The text of the document': 'Текст документа',
  'The cells of every sheet': 'Ячейки всех листов',
  'The calendar’s events': 'События календаря',
  'after {0} steps': { one: 'после {0} шага', few: 'после {0} шагов', many: 'после {0} шагов' },
  'with a certificate that you trust': 'с сертификатом, которому вы доверяете',
  'The saved steps, body and headers were for the old site, so I have dropped them.':
    'Сохранённые шаги, тело и заголовки были для прежнего сайта, поэтому я их удалил.',
  'The saved steps, body and headers were set by someone else, so I have dropped them.':
    'Сохранённые шаги, тело и заголовки задал другой человек, поэтому я их удалил.',
  'What should I send to {0} with POST? Send JSON such as {1}, or form data such as {2}.':
    'Что отправлять на {0} через POST? Пришлите JSON, например {1}, или данные формы, например {2}.',
  'That is neither valid JSON, such as {0}, nor form data, such as {1}.':
    'Это не JSON вроде {0} и не данные формы вроде {1}.',
  'That body is too long: the limit is {0} characters.':
    'Тело слишком длинное: предел — {0} символов.',
  'I cannot make a date of {0}. Try {1}, {2} or {3}.':
    'Не могу получить дату из {0}. Попробуйте {1}, {2} или {3}.',
  'That cURL line has a quote that is never closed. Telegram splits a message after 4,096 characters, so leave out some headers, and delete any second part.':
    'В строке cURL не закрыта кавычка. Telegram делит сообщение после 4096 символов, поэтому уберите часть заголовков, а вторую часть сообщения удалите.',
  'That cURL line must have exactly one address.': 'В строке cURL должен быть ровно один адрес.',
  'I cannot use {0} from that cURL line. I take an address, headers, cookies and a body, for GET or POST.':
    'Не могу использовать {0} из этой строки cURL. Я беру адрес, заголовки, cookie и тело, для GET или POST.',
  'This watch has no certificate problem, so there is nothing to trust.':
    'У этой страницы нет проблем с сертификатом, так что принимать нечего.',
  'What should I do on {0} before I read it? Send one step a line, and name things as the page does:':
    'Что сделать на {0} перед чтением? Пришлите по шагу в строке и называйте всё так, как на странице:',
  'There are also {0}, {1}, {2} and {3}. I keep what you fill in encrypted, and delete your message.':
    'Есть ещё {0}, {1}, {2} и {3}. Введённые значения я шифрую, а ваше сообщение удаляю.',
  'The steps now:': 'Сейчас шаги такие:',
  'I do not understand step {0}. Send them all again, one a line, like this:':
    'Не понимаю шаг {0}. Пришлите все шаги снова, по одному в строке, вот так:',
  'A watch has at most {0} steps.': 'Шагов может быть не больше {0}.',
  'The steps may wait {0} in all. It is better to wait for a text, as in {1}.':
    'Общее ожидание в шагах не может превышать {0}. Лучше ждать текст, например {1}.',
  'Steps need the browser. Drop them first with {0}.':
    'Для шагов нужен браузер. Сначала уберите их: {0}.',
  '📷 This is where the steps ended.': '📷 Здесь закончились шаги.',
  'ℹ️ The site refused my usual request, so I switched to HTTP/1.1, which works.':
    'ℹ️ Сайт отклонил мой обычный запрос, поэтому я перешёл на HTTP/1.1, и это работает.',
  'ℹ️ The site refused my usual request, so I switched to a browser, which works.':
    'ℹ️ Сайт отклонил мой обычный запрос, поэтому я перешёл на браузер, и это работает.',
  'ℹ️ This page shows its content only in a browser, so I switched to one.':
    'ℹ️ Эта страница показывает содержимое только в браузере, поэтому я перешёл на него.',
  'Fetched over HTTP/1.1.': 'Запрашиваю по HTTP/1.1.',
  'Fetched with a browser.': 'Запрашиваю через браузер.',
  'ℹ️ I now read this page in another way, and see other parts of it.':
    'ℹ️ Теперь я читаю эту страницу иначе и вижу другие её части.',
  'These lines differ from before. The switch or the site may be the cause:':
    'Эти строки отличаются от прежних. Причиной может быть и новый способ, и сам сайт:',
  'Let me log in with /steps, or give me a cookie or a token with /header.':
    'Разрешите мне войти через /steps или дайте cookie или токен через /header.',
  'The site’s security certificate is no longer the one that you trusted.':
    'Сертификат сайта уже не тот, которому вы доверились.',
  'If you know that it is the site’s own, /trust accepts it for this watch. Its SHA-256 is {0}.':
    'Если вы уверены, что он принадлежит сайту, /trust примет его для этой страницы. Его SHA-256: {0}.',
  'I do not see that on the page.': 'Я не вижу этого на странице.',
  'There is no such option.': 'Такого варианта нет.',
  'It is disabled, covered, or not that kind of element.':
    'Элемент отключён, перекрыт или не подходит для этого шага.',
  'The site answered with status {0}.': 'Сайт ответил кодом {0}.',
  'The next page did not load.': 'Следующая страница не загрузилась.',
  'The steps before it took too long.': 'Предыдущие шаги заняли слишком много времени.',
  'Step {0}, {1}, failed. {2}': 'Шаг {0}, {1}, не удался. {2}',
  'Send new ones with /steps.': 'Пришлите новые через /steps.',
  'The site did not accept the login.': 'Сайт не принял логин и пароль.',
  'I will not send that password again by myself, so that your account is not locked. Send new /steps, or tap Try again.':
    'Сам я больше не буду отправлять этот пароль, чтобы вашу учётную запись не заблокировали. Пришлите новые /steps или нажмите «Повторить».',
  'Tell me what to click with /steps, or send me the cookie that it sets with /header.':
    'Укажите, что нажать, через /steps или пришлите нужную cookie через /header.',
  'A browser got no further.': 'Браузер тоже не помог.',
  'Send them again with /header, or drop them with {0}. Any steps or body must be sent again too.':
    'Пришлите их снова через /header или уберите: {0}. Шаги и тело запроса тоже нужно прислать заново.',
  'It uses a method other than GET or POST, or a body that I cannot send.':
    'Здесь метод не GET и не POST, или тело, которое я не могу отправить.',

  // Wishes, tags, parts and the language model
  'Above…': 'Выше…',
  'Drops by…': 'Упадёт на…',
  'Text appears…': 'Появится текст…',
  'Text goes away…': 'Исчезнет текст…',
  'Tell me when this goes away': 'Сообщить, когда исчезнет',
  'Tell me when available': 'Сообщить, когда появится',
  Tag: 'Метка',
  'Change all…': 'Изменить все…',
  'The page before': 'Страница до',
  'The page after': 'Страница после',
  'Fewer pages…': 'Меньше страниц…',
  'Leave out frames': 'Без фреймов',
  'Use the language model': 'Включить модель',
  'Don’t use the model': 'Выключить модель',
  '🕘 {0}, before the change of {1}:': '🕘 {0} до изменения ({1}):',
  '🕘 {0}, as it was on {1}:': '🕘 {0} по состоянию на {1}:',
  'there is news about the availability of {0}': 'есть новости о наличии: {0}',
  'there is news about availability': 'есть новости о наличии',
  'a change fits {0}': 'изменение подходит под {0}',
  'Tag the watch': 'Поставить метку',
  'What to alert on': 'О чём сообщать',
  'Show a price chart': 'Показать график цены',
  'Pick a table, a list or a section': 'Выбрать таблицу, список или раздел',
  'Ignore lines with some text': 'Пропускать строки с заданным текстом',
  'Use the language model: on or off': 'Языковая модель: on или off',
  'Hard-to-reach pages': 'Сложные страницы',
  'Fix unreadable characters': 'Исправить нечитаемые символы',
  'When and where': 'Когда и куда',
  'Always alert at once for this watch': 'Всегда сообщать сразу',
  'Import watches from another tool': 'Импортировать из другого сервиса',
  'A command acts on the watch that you reply to, or on the one you added or opened last. You can also name watches: {0}, {1}, {2} or {3}.':
    'Команда относится к наблюдению, на сообщение которого вы отвечаете, или к последнему добавленному или открытому. Можно указать и явно: {0}, {1}, {2} или {3}.',
  'You can say what you want in your own words, with the link or after it:':
    'Скажите своими словами, что вам нужно, вместе со ссылкой или после неё:',
  'tell me when it is under 300': 'сообщи, когда будет дешевле 300',
  'Rust jobs but not senior ones': 'вакансии Rust, кроме senior',
  'check every 5 minutes': 'проверяй каждые 5 минут',
  '/list shows your watches, each with buttons for its settings. Tap a topic for more commands.':
    '/list покажет ваши наблюдения с кнопками настроек. Остальные команды — по темам ниже.',
  '👀 Checking {0}. I will write if one has changed or fails.':
    '👀 Проверяю: {0}. Напишу, если что-то изменилось или не открывается.',
  '⏸ Paused {0}:': '⏸ На паузе {0}:',
  '▶️ Resumed {0}:': '▶️ Снова в работе {0}:',
  '🏷 Changed the tags of {0}:': '🏷 Метки изменены, {0}:',
  '🏷 {0} has no tags.': '🏷 У {0} нет меток.',
  'Which tag for {0}? Send a word, such as {1}.':
    '{0}: какую метку поставить? Пришлите слово, например {1}.',
  'A tag is made of letters and digits, as in {0}.': 'Метка состоит из букв и цифр, например {0}.',
  'A watch has at most {0} tags. {1} clears them.':
    'У наблюдения может быть не больше {0} меток. Убрать все: {1}.',
  '↩️ Undone.': '↩️ Отменено.',
  'That can no longer be undone. /list shows your watches.':
    'Это уже нельзя отменить. Ваши наблюдения: /list.',
  'the language model found that it does not fit your rule ({0})':
    'языковая модель решила, что это не подходит под ваше правило ({0})',
  'Table of {0} rows': {
    one: 'Таблица, {0} строка',
    few: 'Таблица, {0} строки',
    many: 'Таблица, {0} строк',
  },
  'List of {0}': {
    one: 'Список, {0} пункт',
    few: 'Список, {0} пункта',
    many: 'Список, {0} пунктов',
  },
  '🎯 I will alert you when {0}.': '🎯 Сообщу, если {0}.',
  'When {0}': 'Если {0}',
  'When should I alert you about {0}? Tap one, or say it in your own words.':
    'Когда сообщать о {0}? Выберите вариант или скажите своими словами.',
  'Below which price should I alert you about {0}? Send a number, such as {1}.':
    'Ниже какой цены сообщать о {0}? Пришлите число, например {1}.',
  'Above which number should I alert you about {0}? Send one, such as {1}.':
    'Выше какого числа сообщать о {0}? Пришлите число, например {1}.',
  'By how much should the price of {0} drop? Tap one, or send a percentage.':
    'На сколько должна упасть цена {0}? Выберите вариант или пришлите процент.',
  'Which text are you waiting for on {0}? Send it as the page would write it.':
    'Какой текст вы ждёте на {0}? Пришлите его так, как он будет написан на странице.',
  'Which text should go away from {0}? Send it as the page writes it.':
    'Какой текст должен исчезнуть с {0}? Пришлите его так, как он написан на странице.',
  'That rule is too long: the limit is {0} characters.':
    'Правило слишком длинное: не больше {0} символов.',
  'The section {0}': 'Раздел {0}',
  '{0} lines edited': {
    one: '{0} строка изменена',
    few: '{0} строки изменены',
    many: '{0} строк изменено',
  },
  'I’m not sure what you mean. Is it one of these? Until you tap one, nothing changes.':
    'Не совсем понимаю. Что-то из этого? Пока вы не выберете, ничего не изменится.',
  'I didn’t understand what you want to be told, so I will alert you to every change in {0}.':
    'Не удалось понять, о чём сообщать, поэтому буду сообщать о каждом изменении на {0}.',
  'It says {0} now.': 'Сейчас там написано {0}.',
  '🤖 This bot sends the changed text of pages to a language model that its owner runs or rents. /model turns that off for a watch.':
    '🤖 Этот бот отправляет изменившийся текст страниц языковой модели, которую подключил его владелец. Выключить это для наблюдения: /model.',
  '🤖 A language model judges each change, so the changed text of this page goes to the model that this bot’s owner runs or rents. When in doubt, I alert you. /why shows what it held back.':
    '🤖 Каждое изменение оценивает языковая модель, поэтому изменившийся текст этой страницы уходит модели, которую подключил владелец бота. При сомнении я сообщу. Что она задержала, покажет /why.',
  '🤖 This page needs your login or headers, so none of its text goes to the owner’s language model unless you agree. Until then, I alert you to every change.':
    '🤖 Для этой страницы нужны ваш логин или заголовки, поэтому без вашего согласия её текст не уходит языковой модели владельца. До тех пор сообщаю о каждом изменении.',
  '🤖 The language model is off for this watch, so I alert you to every change.':
    '🤖 Для этого наблюдения языковая модель выключена, поэтому сообщаю о каждом изменении.',
  '🤖 Model’s summary: {0}': '🤖 Пересказ модели: {0}',
  '🤖 The model did not judge this change, so it may not fit your rule.':
    '🤖 Модель не оценила это изменение, так что оно может не подходить под ваше правило.',
  'May the changed text of {0} go to the language model of this bot’s owner? It sums up long changes, and judges rules in your own words.':
    'Можно отправлять изменившийся текст {0} языковой модели владельца бота? Она пересказывает длинные изменения и проверяет правила, заданные своими словами.',
  '🤖 The changed text of {0} now goes to the language model of this bot’s owner.':
    '🤖 Теперь изменившийся текст {0} уходит языковой модели владельца бота.',
  '🤖 Nothing from {0} goes to the language model.': '🤖 Ничего с {0} не уходит языковой модели.',
  'This bot has no language model. Its owner can set one up with LLM_URL.':
    'У этого бота нет языковой модели. Владелец может подключить её через LLM_URL.',
  'Only the person who set this watch’s login or headers can agree to that.':
    'Согласиться может только тот, кто задал логин или заголовки этого наблюдения.',

  // Wishes and many watches
  'The earlier rules are off now. Undo brings them back.':
    'Прежние правила сняты. Кнопка отмены вернёт их.',
  'I cannot tell now whether it is in stock, so I may alert you to other changes too.':
    'Сейчас не видно, есть ли это в наличии, поэтому я могу сообщать и о других изменениях.',
  'I see no single number there now, so I go by the prices in the text. /find picks the part that has it.':
    'Сейчас я не вижу там одного числа, поэтому сужу по ценам в тексте. /find выберет часть, где оно есть.',
  '↩️ Undone for only {0} of {1}. The others have been changed or removed since. /list shows how they stand.':
    '↩️ Отменено только для {0} из {1}. Остальные с тех пор изменены или удалены. /list покажет их состояние.',
  // The web app, the API, pictures and outlets
  'Stop comparing pictures': 'Не сравнивать снимки',
  'Compare pictures': 'Сравнивать снимки',
  'Open the web app': 'Открыть приложение',
  '{0}, {1}, {2} or {3}': '{0}, {1}, {2} или {3}',
  'Send an address, and I will also post each alert of this chat to it, as signed JSON. For one of those services, add {0} after the address.':
    'Пришлите адрес, и я буду дублировать на него все уведомления этого чата в виде подписанного JSON. Для одного из этих сервисов добавьте после адреса {0}.',
  'After the address I understand only {0}.': 'После адреса я понимаю только {0}.',
  'That looks like an address of {0}, which needs its own format.':
    'Похоже, это адрес {0}, а ему нужен свой формат.',
  'Post for {0}': 'Формат {0}',
  'This is a test from Pagebell. Alerts will come here.':
    'Это проверка от Pagebell. Уведомления будут приходить сюда.',
  '🖼 Before and after, with what changed in red boxes.':
    '🖼 До и после: изменения обведены красным.',
  'Also compare pictures: on or off': 'Сравнивать и снимки: on или off',
  'Make a key for the API': 'Создать ключ для API',
  'Get the changes as a feed': 'Получать изменения лентой',
  'a part of the picture that moves by itself': 'часть снимка, которая меняется сама по себе',
  '📷 The same parts on the page. Tap a number.': '📷 Те же части на странице. Нажмите номер.',
  'Should I also compare pictures of {0}? That is for seat maps, charts and menus that are images.':
    'Сравнивать ли также снимки {0}? Это нужно для схем зала, графиков и меню в виде картинок.',
  'also as a picture': 'и как снимок',
  'Send /web to the bot for a link that signs you in.':
    'Отправьте боту /web, чтобы получить ссылку для входа.',
  'That link has been used, or is too old.': 'Эта ссылка уже использована или устарела.',
  'The bot does not answer. Check your connection.': 'Бот не отвечает. Проверьте подключение.',
  'Loading…': 'Загрузка…',
  'Sign out': 'Выйти',
  Close: 'Закрыть',
  Save: 'Сохранить',
  'Saved.': 'Сохранено.',
  Add: 'Добавить',
  'Show more': 'Показать ещё',
  'Paste a link to watch': 'Вставьте ссылку',
  'No watches yet. Paste a link above, and I will tell you when its page changes.':
    'Наблюдений пока нет. Вставьте ссылку выше, и я сообщу, когда страница изменится.',
  'No watch matches.': 'Ничего не найдено.',
  Select: 'Выбрать',
  'Select all': 'Выбрать все',
  Selected: 'Выбрано',
  'Checking…': 'Проверяю…',
  'Removed.': 'Удалено.',
  Watching: 'Слежу',
  'Not checked yet': 'Ещё не проверялось',
  Paused: 'На паузе',
  Stopped: 'Остановлено',
  Changed: 'Изменилось',
  Checked: 'Проверено',
  'Sold out': 'Нет в наличии',
  Now: 'Сейчас',
  Compare: 'Сравнить',
  Pick: 'Часть',
  'No changes yet.': 'Изменений пока нет.',
  'Only the start of this change is shown.': 'Показано только начало этого изменения.',
  'Side by side': 'Сравнить версии',
  'The page before and after': 'Страница до и после',
  Items: 'Записи',
  'Watched text': 'Отслеживаемый текст',
  From: 'Было',
  To: 'Стало',
  'The oldest version': 'Самая ранняя версия',
  'Versions are here once the page has changed.': 'Версии появятся, когда страница изменится.',
  'Show the lines that are the same': 'Показывать одинаковые строки',
  'These two versions are the same.': 'Эти две версии одинаковы.',
  'Reading the page…': 'Читаю страницу…',
  'Taking a picture…': 'Делаю снимок…',
  'Tap the part of the page that you care about.': 'Нажмите на часть страницы, которая вам важна.',
  Picture: 'Снимок',
  Outline: 'Структура',
  Lines: 'Строк',
  'Watch this': 'Следить за этим',
  'Put back': 'Вернуть',
  Name: 'Название',
  'Such as 15m, 6h or weekdays 9:00': 'Например, 15m, 6h или будни 9:00',
  Tags: 'Метки',
  'Urgent: alert at once, even in quiet hours': 'Срочно: сообщать сразу, даже в тихие часы',
  'Such as “below 300” or “back in stock”': 'Например, «дешевле 300»',
  'A text in the lines to ignore': 'Текст в ненужных строках',
  'Left out': 'Исключено',
  'Make an Atom feed': 'Создать ленту Atom',
  'This bot has no web app or API. Its owner can turn them on with WEB_PORT.':
    'У этого бота нет веб-приложения и API. Владелец может включить их через WEB_PORT.',
  'I can send that only to you. Open a private chat with me, press Start, and ask here again under your own name.':
    'Это я могу отправить только вам. Откройте личный чат со мной, нажмите «Старт» и повторите запрос здесь от своего имени.',
  '🔑 I have sent it to you in private.': '🔑 Отправлено вам в личный чат.',
  '🔒 Revoked. It stops working now.': '🔒 Отозвано и больше не действует.',
  '🌐 This link opens your watches in a browser. It works once, for {0}:\n{1}\n\n{2} signs every browser out.':
    '🌐 Эта ссылка открывает ваши наблюдения в браузере. Она одноразовая и действует {0}:\n{1}\n\n{2} завершает сеансы во всех браузерах.',
  '🔑 This chat’s API key. I show it only once:\n{0}\n\nWhoever has it can read and change these watches. The routes are in {1}.':
    '🔑 Ключ API этого чата. Я показываю его только один раз:\n{0}\n\nС ним можно читать и менять эти наблюдения. Маршруты описаны в {1}.',
  '🔑 This chat has an API key, which I cannot show again. A new one ends the old one.':
    '🔑 У этого чата уже есть ключ API, и показать его снова я не могу. Новый ключ отменит старый.',
  'Make a new key': 'Создать новый ключ',
  'Revoke the key': 'Отозвать ключ',
  'A feed is for all watches, one watch or a tag: {0}, {1} or {2}.':
    'Лента бывает для всех наблюдений, для одного или для метки: {0}, {1} или {2}.',
  '📰 Give this address to your feed reader:\n{0}\n\nWhoever has it can read these changes. {1} ends all such addresses.':
    '📰 Добавьте этот адрес в свою читалку лент:\n{0}\n\nС ним любой может читать эти изменения. {1} отключает все такие адреса.',
  'It looks different in {0} places.': {
    one: 'Выглядит иначе в {0} месте.',
    few: 'Выглядит иначе в {0} местах.',
    many: 'Выглядит иначе в {0} местах.',
  },

  // Rules in the API
  '{0} could mean: {1}. Write it as {2}, {3} or {4}.':
    '{0} может значить: {1}. Напишите в виде {2}, {3} или {4}.',

  // Long pictures
  'ℹ️ This is too long for one picture, so further down I compare only its text. Pick the part whose look matters.':
    'ℹ️ Это не помещается на один снимок, поэтому ниже я сравниваю только текст. Выберите часть, вид которой важен.',

  // A rule that waits for a number
  'I see no number there now, so this rule waits for one. /find picks the part that has it.':
    'Сейчас я не вижу там числа, поэтому правило будет его ждать. /find выберет часть, где оно есть.',

  // Regions and proxies
  'Region or proxy': 'Регион или прокси',
  Directly: 'Напрямую',
  'Fetch through a region or a proxy': 'Загружать через регион или прокси',
  'via {0}': 'через {0}',
  '✅ {0} is back, after {1}. I am checking the watches that go through it again.':
    '✅ {0} снова работает (перерыв: {1}). Я возобновляю проверки, которые идут этим путём.',
  'Through which region or proxy should I fetch {0}? A page may differ from there, so I will start from what it shows then.':
    '{0}: через какой регион или прокси загружать? Оттуда страница может выглядеть иначе, поэтому я начну сравнение заново.',
  'This bot has no regions or proxies. Whoever runs it can add them with REGIONS or PROXIES.':
    'У этого бота нет регионов и прокси. Владелец может добавить их через REGIONS или PROXIES.',
  'There is no region or proxy called {0}. Choose from {1}, or send {2}.':
    'Региона или прокси с именем {0} нет. Выберите из {1} или отправьте {2}.',
  '🌍 I now fetch {0} via {1}:': '🌍 Теперь через {1} — {0}:',
  '🌍 I now fetch {0} directly:': '🌍 Теперь напрямую — {0}:',
  'The site may answer from another place: try /via.':
    'Возможно, сайт ответит из другого места: попробуйте /via.',
  'The proxy {0} did not let me through to the site.': 'Прокси {0} не пропустил меня к сайту.',
  'Choose another with /via, or ask whoever runs the bot to check it.':
    'Выберите другой через /via или попросите владельца бота проверить его.',
  'This bot no longer has a region or a proxy called {0}.':
    'У этого бота больше нет региона или прокси с именем {0}.',
  'Choose another with /via, or send {0}.': 'Выберите другой через /via или отправьте {0}.',
  'My crawlers in the region {0} are offline.': 'Мои загрузчики в регионе {0} не на связи.',
  'All watches that go through it wait until they return. To fetch a page another way, send /via.':
    'Все проверки через этот регион ждут их возвращения. Другой путь можно выбрать через /via.',
  'The site withholds the page for legal reasons (451).':
    'Сайт не показывает страницу по юридическим причинам (451).',
  '⚠️ I cannot check the watches that go through {0}':
    '⚠️ Не могу проверять страницы, которые идут через {0}',
};
